"""Private: simulated buses, power units and bunkering lines, loaded as any other records are."""
