"""Measurements of speed and of coverage. They are not part of the installed package."""
