"""Parsers of text, flags and choices."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from relstore.sheets.guard import unguarded
from relstore.sheets.parsed import Bad
from relstore.sheets.spelling import key

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)
_NUL = Bad("holds a NUL character", "retype the cell")
_TAIL = re.compile(r"(?<=\d)[.,]0+$|\.$")  # the code 1 written as 1.0, or a full stop
_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep a spreadsheet off leading zeros
_UNTIDY = ("\0", "\r", "\xa0", "\u202f", '="', "E+", "\n'")
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?E\+[12]\d")  # what a spreadsheet makes of a long tag
_ERRORS = frozenset(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#Н/Д", "#ССЫЛКА!", "#ЗНАЧ!"))
_NULLS = frozenset(("NULL", "\\N"))  # as databases write a missing value
_NO_FIGURE = _NULLS.union(
    ("null", "None", "NA", "N/A", "n/a", "NaN", "nan", "NaT", "н/д", "-", "–", "—"),
    ("00.00.0000", "0000-00-00", "0000-00-00 00:00:00"),
)
_SPECIAL = _NULLS | _ERRORS


def blank_marks(kind: str) -> frozenset[str]:
    """The texts that stand for an empty cell. Among words, "NA" or "None" may be a name."""
    return _NULLS if kind in ("text", "flag", "choice") else _NO_FIGURE


def is_tidy(texts: Sequence[str]) -> bool:
    """Whether every text is already its own value."""
    joined = "\n".join(texts)
    return (
        not joined.startswith("'")
        and not any(sign in joined for sign in _UNTIDY)
        and unicodedata.is_normalized("NFC", joined)
        and _SPECIAL.isdisjoint(texts)
    )


def parse_text(text: str) -> str | Bad | None:
    if "\0" in text:
        return _NUL
    if text in _ERRORS:
        return Bad("a spreadsheet's error, not a value", "mend the formula or clear the cell")
    if _ROUNDED.fullmatch(text):
        return Bad(
            "a long number that a spreadsheet has rounded",
            "format the column as text, restore its digits and save the file again",
        )
    if literal := unguarded(text):
        text = literal
    elif formula := _FORMULA.fullmatch(text):
        text = formula[1].strip()
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return unicodedata.normalize("NFC", text.replace("\u202f", " ")) or None


def parse_flags(texts: Sequence[str]) -> dict[str, bool | Bad]:
    bad = Bad("not yes or no", "write yes or no")
    return {text: _FLAGS.get(key(_TAIL.sub("", text)), bad) for text in texts}


def parse_choices(
    texts: Sequence[str], choices: Sequence[str] | Mapping[str, str]
) -> dict[str, str | Bad]:
    spellings = choices if isinstance(choices, Mapping) else {word: word for word in choices}
    canonical = list(dict.fromkeys(spellings.values()))
    words = {key(word): word for word in canonical}
    words |= {key(spelling): word for spelling, word in spellings.items()}
    bad = Bad("not one of the known words", f"write one of: {', '.join(canonical)}")
    return {
        text: words.get(key(text)) or words.get(key(_TAIL.sub("", text)), bad) for text in texts
    }
