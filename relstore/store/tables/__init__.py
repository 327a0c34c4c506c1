"""Private: the models, from which the migrations are written."""
