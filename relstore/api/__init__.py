"""The functions that `relstore` exports. Each imports its heavy libraries only when it runs.

This package is private: import its names from `relstore` itself.
"""
