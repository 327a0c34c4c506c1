"""The parts of a refusal: the place, the user's own text, and the nearest known name."""

from collections.abc import Collection, Sequence
from typing import NamedTuple
from unicodedata import normalize

from relstore.systems.model import ModelError
from relstore.systems.readers import limits

_MOST_LISTED = 12
_LONGEST_SHOWN = 80


class Place(NamedTuple):
    source: str
    within: str = ""  # a line, or a path of keys

    def error(self, message: str) -> ModelError:
        where = f"{self.source}, {self.within}" if self.within else self.source
        return ModelError(f"{where}: {message}")


def shown(text: str) -> str:
    """Quoted, cut short, and with no character that a terminal would obey."""
    return repr(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")


def listed(names: Sequence[str], between: str = ", ") -> str:
    text = between.join(shown(name) for name in names[:_MOST_LISTED])
    more = len(names) - _MOST_LISTED
    return f"{text} and {more:,} more" if more > 0 else text


def _folded(name: str) -> str:
    return normalize("NFKC", name).casefold()


def closest(name: str, known: Collection[str], likeness: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_case = {_folded(each): each for each in known}
    close = get_close_matches(_folded(name[: limits.NAME_LENGTH]), by_case, n=1, cutoff=likeness)
    return by_case[close[0]] if close else None


def nearest(name: str, known: Collection[str], otherwise: str = "") -> str:
    """A sentence that suggests the nearest known name; else `otherwise`, or the choices."""
    if close := closest(name, known):
        return f"Did you mean {shown(close)}?"
    return otherwise or f"Choose from {listed(list(known))}."
