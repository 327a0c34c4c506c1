"""Private: shows stored results as HTML and PDF."""
