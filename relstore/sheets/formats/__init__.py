"""Private: from a file's bytes to its cells."""
