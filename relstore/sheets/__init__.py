"""Private: turns a file as someone saved it into typed columns with source row numbers."""
