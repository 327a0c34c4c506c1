"""Choosing the column that supplies each field."""

import re
from collections.abc import Sequence

from relstore.errors import RelstoreError
from relstore.sheets.matching.guessing import Guesses, guess_columns, suggestions
from relstore.sheets.matching.guessing import heading_key as heading_key
from relstore.sheets.options import Request
from relstore.sheets.synonyms import names_for
from relstore.sheets.synonyms.common import ALSO_IN_CELLS
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.synonyms.values import KINDS, UNITS
from relstore.sheets.values.quantities import unit_in_heading
from relstore.spelling import key, listed, nearest, shown

_UNIT = re.compile(r"\s*[(\[,/].*|\s+in\s+\S+|[\s_]+(?:km|mi|miles|h|hours|days)", re.IGNORECASE)


def known_headings(request: Request) -> set[str]:
    """The keys by which the header is recognised."""
    names = [field.name for field in request.fields]
    required = {field.name for field in request.fields if field.required}
    others = {
        k
        for name, its in names_for(request.fields).items()
        if name in names
        for rank in (*its.ranks, its.last if name in required else "")
        for k in keys_of(rank)
    }
    # A word that cells hold too, such as "Breakdown", would pass a record off as the header.
    others -= keys_of(ALSO_IN_CELLS).union(*map(keys_of, (*KINDS.values(), *UNITS.values())))
    names += [heading for headings in request.maps.values() for heading in headings]
    names += [heading for heading, _ in request.wheres]
    return others.union(map(heading_key, names)) - {""}


def choose_columns(headings: Sequence[str], request: Request, source: str) -> dict[str, int]:
    """Field -> column. A column under a field's own name is there even if --set hides it."""
    named, guesses = match_columns(headings, request, source)
    chosen = {name: at for name, at in named.items() if at not in guesses.columns.values()}
    chosen |= guesses.columns
    missing = [
        field.name
        for field in request.fields
        if field.required and field.name not in chosen and field.name not in request.sets
    ]
    if missing:
        raise _missing_fields(missing, headings, set(chosen.values()), request, source)
    return chosen


def match_columns(
    headings: Sequence[str], request: Request, source: str
) -> tuple[dict[str, int], Guesses]:
    """The columns that --map and the fields' own names give, and those guessed for the rest."""
    named: dict[str, int] = {}
    for name, wanted in request.maps.items():
        column = find_column(headings, wanted)
        if column is None:  # the unit may have come from the row below
            column = find_column([unit_in_heading(heading)[0] for heading in headings], wanted)
        if column is None:
            raise unknown_heading(f"--map {name}", wanted, headings, source)
        named[name] = column
    mapped = set(named.values())
    for field in request.fields:
        column = find_column(headings, [field.name])
        # "--map subsystem=part" says that the column does not hold parts.
        if column is not None and (field.required or column not in mapped):
            named.setdefault(field.name, column)
    return named, guess_columns(headings, request, named)


def find_column(headings: Sequence[str], wanted: Sequence[str]) -> int | None:
    for name in wanted:
        for form in (key, heading_key):  # the closer spelling first
            keys = [form(heading) if heading else None for heading in headings]
            if form(name) in keys:
                return keys.index(form(name))
    return None


def with_unit(name: str, headings: Sequence[str]) -> str | None:
    """A heading that is the field's name with a unit or a remark after it."""
    for heading in headings:
        ends = (at for at in range(1, min(len(heading), 80)) if _UNIT.fullmatch(heading, at))
        if any(heading_key(heading[:at]) == heading_key(name) for at in ends):
            return heading
    return None


def map_option(name: str, heading: str) -> str:
    pair = f"{name}={' '.join(heading.split())}"
    return f"--map {pair}" if re.fullmatch(r"[\w=.-]+", pair) else f"--map {shown(pair, 200)}"


def unknown_heading(
    option: str, wanted: Sequence[str], headings: Sequence[str], source: str
) -> RelstoreError:
    guess = nearest(wanted[0], headings)
    hint = f" Did you mean {shown(guess)}?" if guess else ""
    return RelstoreError(
        f"{option}: {source} has no heading {shown(wanted[-1])}.{hint} {_present(headings)}"
    )


def _present(headings: Sequence[str]) -> str:
    return f"Its headings are: {listed([shown(h) for h in headings if h], 60)}."


def _missing_fields(
    names: Sequence[str], headings: Sequence[str], taken: set[int], request: Request, source: str
) -> RelstoreError:
    if len(headings) == 1 and sum(key(name) in key(headings[0]) for name in names) > 1:
        return RelstoreError(
            f"{source} has all its headings in one cell: {shown(headings[0])}. Split it into "
            "columns in a spreadsheet (Data, Text to Columns) and save it as CSV."
        )
    free = [heading for at, heading in enumerate(headings) if heading and at not in taken]
    options = []
    for name in names:
        likely = [with_unit(name, free), *suggestions(name, request, free), nearest(name, free)]
        options.append(map_option(name, next(filter(None, likely), "HEADING")))
    what = "field" if len(names) == 1 else "fields"
    return RelstoreError(
        f"{source} has no column for the required {what} {', '.join(names)}. {_present(headings)} "
        f"Say which column to read, as in {' '.join(options)}, "
        f"or give every row one value with --set {names[0]}=VALUE."
    )
