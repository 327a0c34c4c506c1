"""Private: `relstore evaluate`, and what it prints."""
