"""Private: from the cells of a column to its values."""
