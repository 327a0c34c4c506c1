"""Private: systems whose components depend on each other, or on the order of events."""
