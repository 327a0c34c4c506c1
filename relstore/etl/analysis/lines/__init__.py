"""Private: bunkering lines, and their next transfers."""
