"""Private: the failures to expect of parts in service, from rival models weighed by their past."""
