"""Private: system models, their readers, and their exact solution."""
