"""Backing a store up to an archive, and restoring one. Private."""
