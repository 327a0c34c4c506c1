"""Choosing the column that supplies each field."""

import re
from collections.abc import Sequence

from relstore.errors import RelstoreError
from relstore.sheets.fields import Field
from relstore.sheets.options import Request
from relstore.sheets.spelling import key, listed, nearest, shown

_UNIT = re.compile(r"\s*[(\[,/].*|\s+in\s+\S+|[\s_]+(?:km|mi|miles|h|hours|days)", re.IGNORECASE)


def heading_key(heading: str) -> str:
    return key(heading).rstrip(":*")  # forms mark their headings so


def known_headings(request: Request) -> set[str]:
    """The keys by which the header is recognised."""
    names = [name for field in request.fields for name in _names(field)]
    names += [heading for headings in request.maps.values() for heading in headings]
    names += [heading for heading, _ in request.wheres]
    return set(map(heading_key, names)) - {""}


def choose_columns(headings: Sequence[str], request: Request, source: str) -> dict[str, int]:
    """Field -> column, for every field that the file supplies, whether or not --set hides it."""
    chosen: dict[str, int] = {}
    for name, wanted in request.maps.items():
        column = find_column(headings, wanted)
        if column is None:
            raise unknown_heading(f"--map {name}", wanted, headings, source)
        chosen[name] = column
    mapped = set(chosen.values())
    for field in request.fields:
        column = find_column(headings, _names(field))
        # "--map subsystem=part" says that the column does not hold parts.
        if column is not None and (field.required or column not in mapped):
            chosen.setdefault(field.name, column)
    missing = [
        field.name
        for field in request.fields
        if field.required and field.name not in chosen and field.name not in request.sets
    ]
    if missing:
        raise _missing_fields(missing, headings, set(chosen.values()), source)
    return chosen


def find_column(headings: Sequence[str], wanted: Sequence[str]) -> int | None:
    keys = [heading_key(heading) if heading else None for heading in headings]
    return next((keys.index(k) for k in map(heading_key, wanted) if k in keys), None)


def with_unit(name: str, headings: Sequence[str]) -> str | None:
    """A heading that is the field's name with a unit or a remark after it."""
    for heading in headings:
        ends = (at for at in range(1, min(len(heading), 80)) if _UNIT.fullmatch(heading, at))
        if any(heading_key(heading[:at]) == key(name) for at in ends):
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


def _names(field: Field) -> tuple[str, ...]:
    """The headings that supply a field without --map, the preferred one first."""
    return (field.name,)


def _present(headings: Sequence[str]) -> str:
    return f"Its headings are: {listed([shown(h) for h in headings if h], 60)}."


def _missing_fields(
    names: Sequence[str], headings: Sequence[str], taken: set[int], source: str
) -> RelstoreError:
    if len(headings) == 1 and sum(key(name) in key(headings[0]) for name in names) > 1:
        return RelstoreError(
            f"{source} has all its headings in one cell: {shown(headings[0])}. Split it into "
            "columns in a spreadsheet (Data, Text to Columns) and save it as CSV."
        )
    free = [heading for at, heading in enumerate(headings) if heading and at not in taken]
    options = [
        map_option(name, with_unit(name, free) or nearest(name, free) or "HEADING")
        for name in names
    ]
    what = "field" if len(names) == 1 else "fields"
    return RelstoreError(
        f"{source} has no column for the required {what} {', '.join(names)}. {_present(headings)} "
        f"Say which column to read, as in {' '.join(options)}, "
        f"or give every row one value with --set {names[0]}=VALUE."
    )
