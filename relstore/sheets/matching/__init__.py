"""Private: which column supplies which field."""
