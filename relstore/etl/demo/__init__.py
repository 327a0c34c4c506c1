"""Private: a simulated bus fleet, and loading it as any other records are loaded."""
