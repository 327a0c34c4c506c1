"""Private: the command line, one module for each command."""
