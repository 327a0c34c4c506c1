"""The parts of a refusal: the place, the user's own text, and the nearest known name."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from relstore import spelling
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
    first = [shown(name) for name in names[:_MOST_LISTED]]
    return spelling.listed(first, _MOST_LISTED, total=len(names), between=between)


def closest(name: str, known: Collection[str], likeness: float = 0.6) -> str | None:
    by_case = {spelling.fold(each): each for each in known}
    wanted = spelling.fold(name[: limits.NAME_LENGTH])
    close = get_close_matches(wanted, by_case, n=1, cutoff=likeness)
    return by_case[close[0]] if close else None


def nearest(name: str, known: Collection[str], otherwise: str = "") -> str:
    """A sentence that suggests the nearest known name; else `otherwise`, or the choices."""
    if close := closest(name, known):
        return f"Did you mean {shown(close)}?"
    return otherwise or f"Choose from {listed(list(known))}."
