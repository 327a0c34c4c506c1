"""Private: storing an analysis run, and reading its results."""
