"""Private: writing tables and forms."""
