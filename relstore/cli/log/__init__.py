"""Private: the `relstore log` commands."""
