"""Private: the figures that are counted and not fitted."""
