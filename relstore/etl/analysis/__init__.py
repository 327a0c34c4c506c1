"""Private: the analysis run, from the records to the stored results."""
