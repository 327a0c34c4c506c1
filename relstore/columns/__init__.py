"""Columns of millions of values, in a fraction of the memory and time that lists would take.

Each reads as the list would. The functions here take any sequence, and make use of its form.
Only `moments` loads NumPy.
"""

from relstore.columns.base import Column, blocks, take
from relstore.columns.coded import Coded, each, places_where, values_in
from relstore.columns.integers import Integers
from relstore.columns.texts import Texts

__all__ = [
    "Coded",
    "Column",
    "Integers",
    "Texts",
    "blocks",
    "each",
    "places_where",
    "take",
    "values_in",
]
