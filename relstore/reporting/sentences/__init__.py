"""Stored results in plain words, a module a topic."""
