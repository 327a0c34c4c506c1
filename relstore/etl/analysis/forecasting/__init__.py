"""Private: failures to expect, and how earlier forecasts did."""
