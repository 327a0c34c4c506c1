"""Comparing names as people spell them, and quoting them in messages. Private to relstore."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

_SPACING = re.compile(r"[\s_\-‐‑–]+")
_LOOSE = str.maketrans("авеёкмнорстухіґ", "abeekmhopctyxiг", ".,/\\()[]'’‘ʼ`\"\u0301\xad\u200b")


def fold(text: str) -> str:
    """The form in which texts are equal whatever their case and spacing, in any alphabet.

    Stores keep it as the key of every name, so it can never change.
    """
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def key(text: str) -> str:
    """The form in which names are equal whatever their case, spacing, hyphens or underscores."""
    folded = fold(text)
    # In "-1" the hyphen is a sign, and "-" alone is a word.
    sign = "-" if folded.startswith("-") else ""
    return sign + _SPACING.sub("", folded)


def nearest(text: str, names: Iterable[str]) -> str | None:
    by_key = {key(name): name for name in names}
    close = difflib.get_close_matches(key(text), by_key, n=1)
    return by_key[close[0]] if close else None


def shown(text: str, limit: int = 60) -> str:
    """Text in quotes, on one line and with nothing in it that a terminal would act on."""
    cut = text if len(text) <= limit else text[: limit - 1] + "…"
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in cut) + '"'


def listed(
    items: Sequence[object], limit: int = 10, *, total: int | None = None, between: str = ", "
) -> str:
    """The first few, and how many more there are: of `total`, if `items` are not all."""
    more = (total or len(items)) - limit
    return between.join(map(str, items[:limit])) + (f" and {more:,} more" if more > 0 else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def rows_listed(rows: Sequence[int]) -> str:
    return ("row " if len(rows) == 1 else "rows ") + listed(rows)


def loose_key(text: str) -> str:
    """Like `key`, and blind to punctuation, ё, and letters that two alphabets draw alike."""
    return key(text).translate(_LOOSE)
