"""Private: the spares to order, and the work that falls due."""
