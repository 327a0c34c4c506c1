"""Passes on the names of `relstore.spelling`."""

from relstore.spelling import fold, key, listed, loose_key, nearest, rows_listed, shown

__all__ = ["fold", "key", "listed", "loose_key", "nearest", "rows_listed", "shown"]
