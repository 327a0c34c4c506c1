"""Deciding, for a whole column, its decimal mark or the order of its day and month."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from relstore.errors import RelstoreError
from relstore.sheets.values.amounts import survey_amounts
from relstore.sheets.values.bystanders import Proofs
from relstore.sheets.values.dates import WAYS, survey_dates
from relstore.sheets.values.parsed import Survey
from relstore.spelling import shown


@dataclass(frozen=True, slots=True)
class Convention:
    option: str
    ways: dict[str, str]  # the option's value -> its meaning in words
    survey: Callable[[Sequence[str]], Survey]
    plain_form: str


DECIMAL = Convention(
    "--decimal",
    {"point": "with a decimal point", "comma": "with a decimal comma"},
    survey_amounts,
    "with no thousands separator and, if it has three decimals, a 0 after them",
)
DATES = Convention("--dates", WAYS, survey_dates, "year first and in full, as in 2024-03-25")


@dataclass(frozen=True, slots=True)
class Column:
    cells: Sequence[str]
    texts: Sequence[str]  # the distinct filled ones, in order of appearance
    place: Callable[[str], str]  # where a text first stands, for a message


def settle(
    convention: Convention,
    column: Column,
    witnesses: Iterable[tuple[str, Sequence[str]]],
    presumed: Callable[[Sequence[str]], str | None],
    last_resort: Callable[[Sequence[str]], Proofs],
    warnings: list[str],
) -> str:
    """The way to read a column: by its own texts, else by the rest of the file, else refuse.

    `witnesses` are the headings and texts of the columns that may testify. `presumed` gives the
    way, if any, that the file's format implies for the doubtful texts. `last_resort` gives
    what the unused columns prove of them.
    """
    survey = convention.survey(column.texts)
    if len(survey.proofs) == 1:
        ((way, examples),) = survey.proofs.items()
        # One or two cells that decide for many may be slips of the finger.
        thin = len(examples) <= 2 and len(survey.doubts) > 2 * len(examples)
        if (thin or not survey.alike) and presumed(survey.doubts) != way:
            reason = f"as {shown(examples[0])} in the same column is written"
            warnings.append(_assumed(convention, column, survey.doubts[0], way, reason))
        return way
    if not survey.doubts:
        # Every text has one reading, so the choice only says which rows are the odd ones.
        counts = Counter(column.cells if survey.proofs else ())
        return max(
            convention.ways, key=lambda way: sum(counts[t] for t in survey.proofs.get(way, ()))
        )
    doubt = survey.doubts[0]
    if survey.proofs:
        mixed = " but ".join(
            f"{shown(texts[0])} is written {convention.ways[way]}"
            for way, texts in survey.proofs.items()
        )
        raise _ask(convention, column, doubt, f"the column is mixed: {mixed}")
    proofs: Proofs = {}
    for heading, texts in witnesses:
        for way, examples in convention.survey(texts).proofs.items():
            proofs.setdefault(way, (heading, examples[0]))
    implied = presumed(survey.doubts)
    if implied and implied in proofs:
        return implied
    proofs = proofs or last_resort(survey.doubts)
    if implied and (not proofs or implied in proofs):
        reason = "as is usual in a file with commas between its cells"
        warnings.append(_assumed(convention, column, doubt, implied, reason))
        return implied
    if len(proofs) != 1:
        raise _ask(convention, column, doubt, "nothing else settles it")
    ((way, (heading, example)),) = proofs.items()
    reason = f"as {shown(example)} in column {shown(heading)} is written"
    warnings.append(_assumed(convention, column, doubt, way, reason))
    return way


def _assumed(convention: Convention, column: Column, doubt: str, way: str, reason: str) -> str:
    other = next(name for name in convention.ways if name != way)
    return (
        f"{column.place(doubt)}: {shown(doubt)} and its like were read {convention.ways[way]}, "
        f"{reason}. If that is wrong, add {convention.option} {other}."
    )


def _ask(convention: Convention, column: Column, doubt: str, reason: str) -> RelstoreError:
    options = " or ".join(
        f"{convention.option} {way} ({words})" for way, words in convention.ways.items()
    )
    return RelstoreError(
        f"{column.place(doubt)}: {shown(doubt)} is ambiguous, and {reason}. "
        f"Add {options}, or write it {convention.plain_form}."
    )
