"""What `relstore log` prints."""

from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from relstore.cli.output import print_json, print_table, printable, warn
from relstore.shell import quoted

if TYPE_CHECKING:
    from relstore.etl.log import Logged
    from relstore.store.write.display import Entry, Story


def print_logged(logged: "Logged", done: str, as_json: bool) -> None:
    warn(logged.warnings)
    story = logged.story
    if as_json:
        from relstore.answers.records import of_entry

        print_json(of_entry(logged))
        return
    name = printable(quoted(story.record))
    print(f"{done} {name}.\n" if logged.changed else f"Nothing to change in {name}.\n")
    changes = story.history[-1].changes if logged.changed else []
    if changes:
        rows = [(x.field, _text(x.old), _text(x.new)) for x in changes]
        print_table(("field", "was", "now"), rows)
    else:
        _print_values(story)


def print_story(story: "Story", as_json: bool) -> None:
    if as_json:
        print_json(asdict(story))
        return
    print(f"{printable(quoted(story.record))}\n")
    _print_values(story)
    print()
    headings = ("when", "who", "change", "from or why")
    print_table(headings, [row for entry in story.history for row in _history_rows(entry)])


def _print_values(story: "Story") -> None:
    filled = [(x, value) for x, value in story.values.items() if value not in (None, "")]
    rows = [(field, _text(value)) for field, value in filled if value is not False]
    print_table(("field", "value"), rows)


def _history_rows(entry: "Entry") -> list[tuple[str, ...]]:
    from relstore.sheets.layout.joining import sheet_and_row

    source = entry.file
    if entry.file and entry.row:
        sheet, row = sheet_and_row(entry.file, entry.row)
        source = f"{entry.file}{f', sheet {sheet}' if sheet else ''}, row {row}"
    changes = [f"{x.field}: {_text(x.old)} -> {_text(x.new)}" for x in entry.changes]
    first, *rest = changes or ["recorded"]
    head = (_text(entry.at), entry.by, first, source or entry.reason or "")
    return [head, *(("", "", change, "") for change in rest)]


def _text(value: Any) -> str:
    if value is None:
        return "(blank)"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, list):
        return "; ".join(f"{_text(line['quantity'])} × {line['part']}" for line in value)
    if isinstance(value, Decimal):
        return f"{value:.2f}" if value == round(value, 2) else f"{value:f}"
    return f"{value:.15g}" if isinstance(value, float) else str(value)
