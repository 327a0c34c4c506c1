"""What the columns that supply no field tell of how numbers and dates are written."""

import re
from collections.abc import Iterable, Sequence

from relstore.sheets.values.amounts import all_amounts, survey_amounts
from relstore.sheets.values.dates import parse_day, survey_dates
from relstore.sheets.values.parsed import Bad

Columns = Iterable[tuple[str, Sequence[str]]]  # headings, and distinct filled texts
Proofs = dict[str, tuple[str, str]]  # a way -> the heading and the text that prove it

_BARE = re.compile(r"\d+[.,]\d+")


def decimal_proofs(columns: Columns, usual: str) -> Proofs:
    """A bare 3.1 or 1,2 may be a code, a time or a list: it proves only the `usual` mark."""
    proofs: Proofs = {}
    weak: Proofs = {}
    for heading, texts in columns:
        for way, examples in survey_amounts(texts).proofs.items() if all_amounts(texts) else ():
            weak.setdefault(way, (heading, examples[0]))
            if sure := next((x for x in examples if way == usual or not _BARE.fullmatch(x)), None):
                proofs.setdefault(way, (heading, sure))
    return weak if len(weak) > 1 else proofs


def date_proofs(columns: Columns, doubts: Sequence[str]) -> Proofs:
    """Only a column of dates counts, and only if they are punctuated like the doubtful ones."""
    proofs: Proofs = {}
    for heading, texts in columns:
        for way, examples in survey_dates(texts).proofs.items():
            dated = not any(isinstance(parse_day(text, way), Bad) for text in texts)
            if dated and survey_dates([*doubts, *examples]).alike:
                proofs.setdefault(way, (heading, examples[0]))
    return proofs
