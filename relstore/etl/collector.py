"""Keeping Python's garbage collector out of a large import's way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 50_000  # more than a block of rows makes


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Rows that outlive a collection bring on full ones, which walk every long column."""
    young, *older = gc.get_threshold()
    if not 0 < young < _NEW_OBJECTS:  # off, or raised by another import, which puts it back
        yield
        return
    gc.set_threshold(_NEW_OBJECTS, *older)
    try:
        yield
    finally:
        gc.set_threshold(young, *older)
