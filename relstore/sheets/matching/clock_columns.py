"""Columns such as "Start" and "End" that hold only times of day, beside one column of dates."""

import re
from collections.abc import Sequence
from dataclasses import replace

from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.guessing import heading_key
from relstore.sheets.matching.headings import choose_columns
from relstore.sheets.options import Request
from relstore.sheets.synonyms import names_for
from relstore.sheets.synonyms.logs import TIME_FIELDS
from relstore.sheets.synonyms.notation import keys_of
from relstore.spelling import shown

_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?", re.IGNORECASE)
_ENDS = ("restored_at", "ended_at")


def with_clock_columns(grid: Grid, request: Request, warnings: list[str]) -> Request:
    """The request, with such columns mapped to the fields for times of day."""
    chosen = choose_columns(grid.headings, request, grid.source)
    names = names_for(request.fields)
    stated = {*request.maps, *request.sets}
    found: dict[str, str] = {}
    for field in request.fields:
        date, time = field.name, TIME_FIELDS.get(field.name, "")
        if time not in {x.name for x in request.fields} - chosen.keys() or stated & {date, time}:
            continue
        if date in chosen:
            columns = (
                [chosen[date]]
                if heading_key(grid.headings[chosen[date]]) != heading_key(date)
                else []
            )
        elif date in _ENDS and time in names and "downtime" not in chosen:
            own = keys_of(names[time].ranks[0])
            columns = [at for at, x in enumerate(grid.headings) if heading_key(x) in own]
        else:
            continue
        for at in columns[:1]:
            dated = date in _ENDS or (field.required and _has_other(grid, request, date, at))
            if dated and _only_clocks(grid.columns[at]):
                found[time] = grid.headings[at]
    if not found:
        return request
    taken = ", ".join(f"{shown(heading)} as {time}" for time, heading in found.items())
    warnings.append(f"{grid.source}: read {taken}, since the cells hold only times of day.")
    return replace(request, maps={**request.maps, **{x: [found[x]] for x in found}})


def _has_other(grid: Grid, request: Request, date: str, at: int) -> bool:
    its = names_for(request.fields).get(date)
    keys = {key for rank in (its.ranks if its else ()) for key in keys_of(rank)}
    return any(heading_key(x) in keys for other, x in enumerate(grid.headings) if other != at)


def _only_clocks(cells: Sequence[str]) -> bool:
    timed = (text for text in cells if any(map(str.isdigit, text)))
    first = next(timed, "")
    return bool(_CLOCK.fullmatch(first)) and all(map(_CLOCK.fullmatch, timed))
