"""Private: what the calculators read, from a file or from the store."""
