"""Parsers of text, flags and choices."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from relstore.errors import Reworded
from relstore.language import mark
from relstore.sheets.fields import WORDED
from relstore.sheets.guard import unguarded
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.synonyms.values import CHOICES, FLAGS, PASSED
from relstore.sheets.values.parsed import Bad
from relstore.spelling import key, loose_key

_DASHES = ("-", "–", "—", "−")
_SITE_CODE = re.compile(r"[A-Z]{1,4}\d{1,3}", re.IGNORECASE)  # such as SAP's order type PM01
_NUL = Bad(
    Reworded("holds a NUL character", mark("holds an invisible character that cannot be stored")),
    Reworded("retype the cell", mark("type it again, or leave it blank")),
)
_NO_CHOICE, _CHOOSE = mark("not one of the choices"), mark("choose one from the list")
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
    return _NULLS if kind in WORDED else _NO_FIGURE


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
        return Bad(
            mark("a spreadsheet's error, not a value"),
            Reworded(
                "mend the formula or clear the cell", mark("type it again, or leave it blank")
            ),
        )
    if _ROUNDED.fullmatch(text):
        return Bad(
            mark("a long number that a spreadsheet has rounded"),
            Reworded(
                "format the column as text, restore its digits and save the file again",
                mark("write all its digits"),
            ),
        )
    if literal := unguarded(text):
        text = literal
    elif formula := _FORMULA.fullmatch(text):
        text = formula[1].strip()
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return unicodedata.normalize("NFC", text.replace("\u202f", " ")) or None


def parse_flags(texts: Sequence[str]) -> dict[str, bool | Bad]:
    flags = {k: word == "yes" for word, others in FLAGS.items() for k in keys_of(others)}
    bad = Bad(mark("not yes or no"), mark("write yes or no"))
    return {text: text not in _DASHES and flags.get(_word_key(text), bad) for text in texts}


def parse_choices(
    texts: Sequence[str], choices: Sequence[str] | Mapping[str, str]
) -> dict[str, str | Bad]:
    spellings = choices if isinstance(choices, Mapping) else {word: word for word in choices}
    canonical = list(dict.fromkeys(spellings.values()))
    words = {key(word): word for word in canonical}
    words |= {key(spelling): word for spelling, word in spellings.items()}
    vocabulary = next((each for each in CHOICES if each.keys() <= set(canonical)), {})
    others = {k: word for word, names in vocabulary.items() for k in keys_of(names)}
    others |= {loose_key(spelling): word for spelling, word in words.items()}
    if vocabulary is PASSED and "+" in texts:  # alone, a dash may mean "not checked"
        words |= dict.fromkeys(map(key, _DASHES), "no")
    mend = Reworded(f"write one of: {', '.join(vocabulary or canonical)}", _CHOOSE)
    bad = Bad(Reworded("not one of the known words", _NO_CHOICE), mend)
    code = Bad(
        Reworded("a code whose meaning differs from site to site", _NO_CHOICE),
        Reworded(
            f"{mend}; or say what it means in a profile's value map "
            "(see `relstore profile --help`)",
            _CHOOSE,
        ),
    )
    return {
        text: words.get(key(text))
        or others.get(_word_key(text), code if _SITE_CODE.fullmatch(text) else bad)
        for text in texts
    }


def understood(texts: Sequence[str], choices: Sequence[str] | Mapping[str, str]) -> bool:
    return not any(isinstance(word, Bad) for word in parse_choices(texts, choices).values())


def _word_key(text: str) -> str:
    # Punctuation is nothing in "мото-год.", but "0.1" and "(1)" are not 1.
    word = _TAIL.sub("", text)
    return loose_key(word) if any(map(str.isalpha, word)) else key(word)
