"""What `relstore import` prints."""

import textwrap
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from relstore.answers.records import COUNTS, findings_of, of_import
from relstore.cli.output import print_json, print_table, say
from relstore.etl.importing.files import ImportResult
from relstore.etl.importing.keywords import Placing
from relstore.etl.importing.preview import Preview, Refused, UnfitError
from relstore.sheets.remark import Remark
from relstore.spelling import counted, shown

_LONGEST_CELL = 40
_REPORT = "`relstore report fleet` writes a report, and `relstore spares` lists the parts to order."
_NEXT = {
    "fleets": "load their units, with `relstore import FILE --kind equipment`.",
    "equipment": "load their log, with `relstore import FILE --kind events`.",
    "subsystems": "`relstore subsystem list` shows the figures as they were stored.",
    "parts": "`relstore spares` lists the parts to order.",
    "operations": "`relstore report bunkering` writes a report.",
}


def print_result(result: ImportResult, as_json: bool) -> None:
    if not as_json:
        _print_findings(result.preview, result.placings)
    _say_all(result.warnings)
    for line in result.created:
        say(line)
    if result.rejects_file:
        say(
            f"The rejected rows are in {result.rejects_file}, with their reasons. "
            "Mend them there, and import that file with the same options."
        )
    if result.saved:
        say(f"Saved the profile {shown(result.saved.name)} as version {result.saved.version}.")
    if result.number is None:
        say("This was a dry run: nothing was stored.")
    elif not as_json and (result.added or result.updated):
        say(f"This is import {result.number}; `relstore imports undo {result.number}` undoes it.")
    if as_json:
        print_json(of_import(result))
    else:
        print(", ".join(f"{getattr(result, name):,} {name}" for name in COUNTS) + ".")
        if result.number and (result.added or result.updated):
            say(f"Next: {_NEXT.get(result.kind, _REPORT)}")


def print_refusal(refused: UnfitError, as_json: bool) -> None:
    if isinstance(refused, Refused):
        if as_json:
            said = {"error": str(refused), "warnings": refused.warnings}
            print_json(said | findings_of(refused.preview, refused.placings))
        else:
            _print_findings(refused.preview, refused.placings)
    _say_all(refused.warnings)


def _say_all(warnings: Sequence[str]) -> None:
    for text in warnings:
        plain = isinstance(text, Remark) or text.startswith("Rejected: ")
        say(text if plain else f"Warning: {text}")


def _print_findings(preview: Preview | None, placings: Sequence[Placing]) -> None:
    if preview:
        _print_preview(preview)
    for placing in placings:
        _print_placing(placing)


def _print_preview(preview: Preview) -> None:
    print_table(
        ["File", "As understood"],
        [*preview.understood.items(), ("Rows", f"{preview.rows:,}")],
        text_columns=2,
    )
    print()
    rows = [
        (f"(every row: {x.value})" if x.heading is None else x.heading, x.field)
        for x in preview.columns
    ]
    rows += [(heading, "(not used)") for heading in preview.unused]
    rows += [("(missing)", field) for field in preview.missing]
    print_table(["Column", "Field"], rows)
    print()
    if preview.records:
        print("The first records, as they would be stored:")
        fields = [x for x in preview.records[0] if any(r[x] is not None for r in preview.records)]
        print_table(fields, [[_brief(record[x]) for x in fields] for record in preview.records])
        print()


def _brief(value: Any) -> Any:
    if isinstance(value, list):
        value = ", ".join(f"{line['quantity']:g} × {line['part']}" for line in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        return value[: _LONGEST_CELL - 1] + "…"
    return value


def _print_placing(placing: Placing) -> None:
    blank = counted(placing.placed + placing.left, "row")
    print(f"Rules gave the {placing.field} of {placing.placed:,} of {blank} that had none.")
    print_table(
        ["Rule", placing.field.capitalize(), "Rows"],
        [(x.rule, x.value, x.rows) for x in placing.by_rule],
    )
    if placing.contested:
        rows = counted(placing.contested, "row")
        print(f"In {rows} a later rule matched too, with another {placing.field}; the first won.")
    if placing.words_left:
        words = ", ".join(f"{word}\xa0{rows:,}" for word, rows in placing.words_left.items())
        line = f"Commonest words of the {counted(placing.left, 'row')} left: {words}."
        print(textwrap.fill(line, 100).replace("\xa0", " "))
    print()
