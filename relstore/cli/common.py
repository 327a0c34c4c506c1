"""Options and output that every command shares."""

import json
import math
import sys
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Annotated, Any

import typer

from relstore.answers.values import plain
from relstore.errors import RelstoreError

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH_OR_URL",
        help="The store. Default: RELSTORE_DB, else relstore.db.",
        show_default=False,
    ),
]
UnusedDb = Annotated[
    str | None, typer.Option("--db", metavar="PATH_OR_URL", help="Ignored: no store is used.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
Confidence = Annotated[
    float, typer.Option(metavar="LEVEL", help="Level of the two-sided bounds, as 0.9 or 90.")
]
AsOf = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="Use records up to the end of this day (YYYY-MM-DD)."),
]

# Users' text must not steer the terminal.
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")


def settings_of(given: list[str]) -> dict[str, float]:
    """The values that --set gives to a model's parameters."""
    settings = {}
    for text in given:
        name, _, value = text.rpartition("=")
        try:
            number = float(value)
        except ValueError:
            number = math.nan
        if not name.strip() or not math.isfinite(number):
            raise RelstoreError(f"--set {text!r} gives no name and number. Write it as k=0.4.")
        settings[name.strip()] = number
    return settings


def say(message: str) -> None:
    """Tell the user something, on standard error."""
    for line in message.split("\n"):
        print(line.translate(_CONTROLS), file=sys.stderr)


def json_text(value: Any) -> str:
    return json.dumps(plain(value), ensure_ascii=False, allow_nan=False)


def print_json(value: Any) -> None:
    print(json_text(value))


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value).translate(_CONTROLS)


def print_table(
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    text_columns: int | None = None,
    at_once: int | None = None,
) -> None:
    """Print aligned columns, never cut to the terminal's width.

    Numbers are set to the right; so is every column after the first `text_columns`, if given.
    With `at_once`, only so many rows are held, and a later value may widen its column.
    """
    from rich.cells import cell_len

    rest = ([plain(value) for value in row] for row in rows)
    values = list(islice(rest, at_once))
    to_right = [
        index >= text_columns
        if text_columns is not None
        else any(isinstance(row[index], int | float) for row in values)
        for index in range(len(headings))
    ]
    lines = [[_cell(value) for value in row] for row in [headings, *values]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    while lines:
        for line in lines:
            pads = [" " * (size - cell_len(text)) for text, size in zip(line, widths, strict=True)]
            cells = zip(line, pads, to_right, strict=True)
            print("  ".join(pad + x if right else x + pad for x, pad, right in cells).rstrip())
        lines = [[_cell(value) for value in row] for row in islice(rest, at_once)]
        for index, column in enumerate(zip(*lines, strict=True)):
            widths[index] = max(widths[index], *map(cell_len, column))
