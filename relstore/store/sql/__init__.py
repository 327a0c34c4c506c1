"""Private: the user's own SQL, and the roles that may run it."""
