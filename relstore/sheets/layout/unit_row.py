"""A row under the headings that gives their units."""

import re
from collections.abc import Sequence

from relstore.sheets.values.quantities import unit_in_heading
from relstore.sheets.values.unit_words import unit_named

# These say nothing that the cells below do not.
_NO_UNIT = re.compile(
    r"[-–—]?|(?:[dmyдмрг]{2,4}[-./]){2}[dmyдмрг]{2,4}(?: hh:mm)?|(?:hh?:mm|ч?ч:мм|гг:хх)(?::ss)?",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"\W{0,3}\d")
_SAMPLE = 200  # rows


def headings_with_units(
    headings: Sequence[str], columns: Sequence[Sequence[str]]
) -> list[str] | None:
    """None unless the first row holds only units, above figures, that each heading can take."""
    joined = list(headings)
    found = False
    for at, (heading, column) in enumerate(zip(headings, columns, strict=True)):
        text = column[0].strip("()[] ")
        if _NO_UNIT.fullmatch(text):
            continue
        unit = unit_named(text)
        below = [cell for cell in column[1:_SAMPLE] if cell]
        if not unit or not heading or (below and not any(map(_FIGURE.match, below))):
            return None
        if unit_in_heading(heading)[1] is None:
            joined[at] = f"{heading.rstrip(',:')}, {text}"
        if unit_in_heading(joined[at])[1] != unit:
            return None
        found = found or bool(below)
    return joined if found else None
