"""The steps' formulas as text. P is the chance of working, and Q of having failed."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb

_MOST_TERMS = 11


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]


def all_work(names: Iterable[str]) -> str:
    return "·".join(f"P({name})" for name in names)


def any_works(names: Iterable[str]) -> str:
    return "1 − " + "·".join(f"Q({name})" for name in names)


def enough_work(needed: int, names: Sequence[str]) -> str:
    sizes = range(len(names), needed - 1, -1)
    if sum(comb(len(names), size) for size in sizes) > _MOST_TERMS:
        return " + ".join(f"P(exactly {size} work)" for size in sizes)
    return " + ".join(
        "·".join(f"{'P' if name in working else 'Q'}({name})" for name in names)
        for size in sizes
        for working in combinations(names, size)
    )
