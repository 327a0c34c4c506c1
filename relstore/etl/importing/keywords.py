"""Keyword rules, which give a job its subsystem and action from its free text."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from relstore.spelling import fold, shown

FIELDS = ("subsystem", "action")
_WORDS_LISTED = 20
_WORD = re.compile(r"[^\W_]+")
_STARRED = re.compile(r"[^\W_]+\*?")
_SPELLING = str.maketrans({"ё": "е"} | dict.fromkeys("'’ʼ`"))
_STOP = """
    an and are as at be been but by for from had has have in into is it its no not of off on or
    out over re that the this to under up was were when will with wont
    або але без біля був була було від до для за із зі на над не під після по при про та це що як
    был была было во из или как ко но об от под после со что это
"""
_STOP_WORDS = frozenset(_STOP.split())


def _plain(text: str) -> str:
    return fold(text).translate(_SPELLING)


def _phrase(text: str) -> str:
    if not _WORD.search(_plain(text)):
        raise ValueError(f"{shown(text)} holds no letter or digit")
    if re.search(r"(?<![^\W_])\*|\*[^\W_]", _plain(text)):
        raise ValueError(f'in {shown(text)}, a star can only end a word, as in "pump*"')
    return text


Phrase = Annotated[str, AfterValidator(_phrase)]


class Rule(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)

    subsystem: Annotated[str, Field(min_length=1)] | None = None
    action: Literal["replace", "repair"] | None = None
    words: Annotated[list[Phrase], Field(min_length=1)]
    unless: list[Phrase] = []

    @model_validator(mode="after")
    def _gives_something(self) -> Self:
        if not (self.subsystem or self.action):
            raise ValueError("a rule must give a subsystem, an action or both")
        return self


@dataclass(frozen=True, slots=True)
class RuleCount:
    rule: int  # from 1, in the profile's order
    value: str
    rows: int


@dataclass(frozen=True, slots=True)
class Placing:
    """What the rules did for one field, in rows."""

    field: str
    given: int  # by the file itself
    placed: int
    contested: int  # of those placed: a later rule would have given another value
    left: int
    by_rule: list[RuleCount]
    words_left: dict[str, int]  # the commonest, each with the rows that hold it


def place(
    rules: Sequence[Rule], field: str, texts: Sequence[str], column: Sequence[Any]
) -> tuple[list[Any], Placing]:
    """The column with its blanks filled by the first rule that matches, and the counts."""
    tests = [
        (number, value, _pattern(rule.words), _pattern(rule.unless))
        for number, rule in enumerate(rules, 1)
        if (value := getattr(rule, field))
    ]
    blank = Counter(text for text, value in zip(texts, column, strict=True) if value is None)
    found: dict[str, str] = {}
    wins: Counter[int] = Counter()
    left: Counter[str] = Counter()
    contested = 0
    for text, rows in blank.items():
        words = _WORD.findall(_plain(text))
        line = f" {' '.join(words)} "
        hits = [(n, x) for n, x, yes, no in tests if yes.search(line) and not no.search(line)]
        if hits:
            number, found[text] = hits[0]
            wins[number] += rows
            contested += rows * any(fold(other) != fold(found[text]) for _, other in hits[1:])
        else:
            left.update(dict.fromkeys(filter(_tells, words), rows))
    filled = [found.get(text) if x is None else x for text, x in zip(texts, column, strict=True)]
    return filled, Placing(
        field,
        given=len(texts) - blank.total(),
        placed=wins.total(),
        contested=contested,
        left=blank.total() - wins.total(),
        by_rule=[RuleCount(number, value, wins[number]) for number, value, _, _ in tests],
        words_left=dict(left.most_common(_WORDS_LISTED)),
    )


def _tells(word: str) -> bool:
    return len(word) > 1 and not word.isdigit() and word not in _STOP_WORDS


def _pattern(phrases: Iterable[str]) -> re.Pattern[str]:
    """Finds any of the phrases in a line of words with a space on each side of every word."""
    either = [
        " ".join(re.escape(word).replace(r"\*", "[^ ]*") for word in _STARRED.findall(_plain(text)))
        for text in phrases
    ]
    return re.compile(f" (?:{'|'.join(either)}) " if either else "(?!)")
