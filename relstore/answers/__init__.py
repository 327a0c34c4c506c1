"""What the commands and the Python API both answer with. Nothing here prints.

This package is private: its names may change in any release.
"""
