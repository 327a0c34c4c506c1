"""Columns whose cells belie what their heading was taken for."""

import re
from collections.abc import Mapping, Sequence, Set

from relstore.errors import RelstoreError
from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.guessing import heading_key, suggestions
from relstore.sheets.matching.headings import map_option
from relstore.sheets.options import Request
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.synonyms.values import KINDS, UNITS
from relstore.sheets.values.words import parse_choices, understood
from relstore.spelling import listed, shown

_SAMPLE = 2000  # rows
_STATUS = "system/user/order/WO/job? status, state, статус, стан, состояние"
# Maximo's cancelled and unapproved orders, and SAP's deletion flag.
_NOT_DONE = re.compile(
    r"\b(?:CAN|WAPPR|DLFL|(?i:cancell?ed|скасован\w*|анульован\w*|отмен[её]н\w*|аннулирован\w*))\b"
)


def doubts(
    grid: Grid, request: Request, chosen: Mapping[str, int], filtered: Set[int]
) -> list[str]:
    """Warnings; or a refusal, where the records would surely be wrong."""
    at = chosen.get("equipment")
    guessed = at is not None and "equipment" not in request.maps
    if at is not None and guessed and heading_key(grid.headings[at]) == "unit":
        texts = _texts(grid.columns[at][:_SAMPLE])
        if any(len(text) > 1 for text in texts) and understood(texts, tuple(UNITS)):
            raise RelstoreError(
                f"{grid.source}: {shown(grid.headings[at])} holds units of measure, and no other "
                "heading names the equipment. Say which does, with --map equipment=HEADING."
            )
    warnings = (
        _jobs_not_done(grid, {*chosen.values(), *filtered}) if "occurred_at" in chosen else []
    )
    if "kind" in {field.name for field in request.fields} - {*chosen, *request.sets}:
        warnings += _unread_kinds(grid, request, chosen, filtered)
    return warnings


def _jobs_not_done(grid: Grid, used: Set[int]) -> list[str]:
    return [
        f"{grid.source}: rows whose {shown(heading)} is {listed([shown(x) for x in found], 4)} "
        "were read as events, though the work may never have been done. To leave them out, add "
        f"--where {shown(f'{heading}=VALUE')} for each value to keep."
        for at, heading in enumerate(grid.headings)
        if at not in used and heading_key(heading) in keys_of(_STATUS)
        if (found := list(filter(_NOT_DONE.search, _texts(grid.columns[at]))))
    ]


def _unread_kinds(
    grid: Grid, request: Request, chosen: Mapping[str, int], filtered: Set[int]
) -> list[str]:
    """Without a kind every row is a failure, and "Type" may be where the kinds are."""
    warnings = []
    settled = {at for name, at in chosen.items() if name != "type" or name in request.maps}
    for at, heading in enumerate(grid.headings):
        if at in settled or at in filtered or not suggestions("kind", request, [heading]):
            continue
        words = parse_choices(_texts(grid.columns[at]), tuple(KINDS))
        kinds = [text for text, word in words.items() if isinstance(word, str)]
        as_type = chosen.get("type") == at and "type" not in request.sets
        if len(kinds) * 2 > len(words) and (as_type or "preventive" in words.values()):
            other = map_option("type", heading) if as_type else "--set kind=failure"
            raise RelstoreError(
                f"{grid.source}: {shown(heading)} holds {listed([shown(k) for k in kinds], 4)}, "
                f"which look like kinds of event. If they are, add {map_option('kind', heading)}. "
                f"If not, add {other}."
            )
        if as_type:
            warnings.append(
                f"{grid.source}: {shown(heading)} was read as the type of equipment, and every row "
                f"as a failure. If it is the kind of event, add {map_option('kind', heading)}."
            )
    return warnings


def _texts(cells: Sequence[str]) -> list[str]:
    return list(filter(None, dict.fromkeys(cells)))
