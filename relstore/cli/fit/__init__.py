"""Private: `relstore fit`, and what it prints."""
