"""Private: loading a file into the store, with its profile and its rejected rows."""
