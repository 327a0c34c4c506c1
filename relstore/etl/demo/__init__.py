"""Private: simulated buses and power units, and loading them as any other records are loaded."""
