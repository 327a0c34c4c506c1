"""Private: finding the table among the cells."""
