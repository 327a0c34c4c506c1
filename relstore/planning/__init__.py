"""Private: redundancy, forecasts, stock and maintenance, on arrays."""
