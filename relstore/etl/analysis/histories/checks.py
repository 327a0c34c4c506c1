"""Findings about events that change no history: likely duplicates, and gaps in what was entered."""

import numpy as np

from relstore.etl.analysis.histories.history import History
from relstore.etl.findings import Findings
from relstore.store.records import DAY, HOUR, NO_SUBSYSTEM, Events
from relstore.store.vocabulary import name_key

LONG_OPEN_DAYS = 30


def check_events(history: History, findings: Findings) -> None:
    events = history.events
    _duplicates(history, findings)
    waited = (history.end[history.owner] - events.at) / DAY
    for row in np.flatnonzero(history.still_open & (waited > LONG_OPEN_DAYS)).tolist():
        _note("long_open_repair", history, row, findings, days=float(waited[row]))
    if unknown := int((np.isnan(events.restored) & ~events.is_open).sum()):
        findings.add("unknown_downtime", count=unknown, total=len(events))
    if unnamed := int((events.replaced & (events.subsystem_id == NO_SUBSYSTEM)).sum()):
        findings.add("replacement_unassigned", count=unnamed)


def _duplicates(history: History, findings: Findings) -> None:
    """Events of one unit, subsystem and kind within an hour, whose descriptions do not differ."""
    events = history.events
    # The sort is stable, and each unit's events are in order of time.
    kind = 2 * events.subsystem_id + events.failure
    order = np.argsort(history.owner * (kind.max(initial=0) + 1) + kind, kind="stable")
    earlier, later = order[:-1], order[1:]
    close = events.at[later] - events.at[earlier] <= HOUR
    for column in (history.owner, events.subsystem_id, events.failure):
        close &= column[earlier] == column[later]
    seen: dict[str, int] = {}
    for place in np.flatnonzero(close):
        if place == 0 or not close[place - 1]:
            seen = {_text(events, earlier[place]): earlier[place]}
        row, text = later[place], _text(events, later[place])
        twin = seen.get(text, seen.get("")) if text else earlier[place]
        if twin is not None and events.at[row] - events.at[twin] <= HOUR:
            ref = events.ref[twin]
            name = ref if isinstance(ref, str) else f"event:{events.id[twin]}"
            _note("duplicate", history, row, findings, twin=name)
        seen[text] = row


def _text(events: Events, row: int) -> str:
    text = events.description[row]
    return name_key(text) if isinstance(text, str) else ""


def _note(code: str, history: History, row: int, findings: Findings, **details: object) -> None:
    unit, events = history.units[history.owner[row]], history.events
    findings.add(
        code,
        equipment_id=unit.id,
        subsystem_id=int(events.subsystem_id[row]) or None,
        record=f"event:{events.id[row]}",
        day=unit.day_of(events.at[row]),
        **details,
    )
