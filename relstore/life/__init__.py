"""Private: life data, distributions, fits and their bounds."""
