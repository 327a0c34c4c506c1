"""How far long work has got. Any layer may say so; the command line shows it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

_T = TypeVar("_T")


@dataclass
class Gauge:
    reading: tuple[str, int, int]  # a stage, and how much of how much is done; 0 of 0 if unknown


_gauge: ContextVar[Gauge | None] = ContextVar("gauge", default=None)


@contextmanager
def watched(stage: str) -> Iterator[Gauge]:
    """What this thread reports meanwhile goes to the gauge, which another thread may read."""
    gauge = Gauge((stage, 0, 0))
    before = _gauge.set(gauge)
    try:
        yield gauge
    finally:
        _gauge.reset(before)


def advance(stage: str, done: int = 0, total: int = 0) -> None:
    if gauge := _gauge.get():
        gauge.reading = stage, done, total


@contextmanager
def substep() -> Iterator[None]:
    """At its end, the stage of the work around it is back."""
    gauge = _gauge.get()
    before = gauge.reading if gauge else None
    yield
    if before:
        advance(*before)


def through(stage: str, items: Sequence[_T]) -> Iterator[_T]:
    """Count a loop's turns, as a substep."""
    with substep():
        for done, item in enumerate(items):
            advance(stage, done, len(items))
            yield item
