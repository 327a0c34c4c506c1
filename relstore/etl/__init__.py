"""Private: imports, and the analysis run that turns histories into results."""
