"""Options and output that every command shares."""

import json
import math
import sys
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import typer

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


def confidence_level(given: float) -> float:
    level = given / 100 if given >= 50 else given
    if not 0.5 <= level < 1:
        raise RelstoreError(f"--confidence {given:g} is out of range. Give 0.5 to 0.999, as 0.9.")
    return level


def as_of_day(given: str | None) -> date | None:
    if given is None:
        return None
    try:
        return date.fromisoformat(given.strip())
    except ValueError:
        raise RelstoreError(f"--as-of {given!r} is not a date. Write it as 2025-03-31.") from None


def ages_of(given: list[str]) -> list[float]:
    ages = []
    for text in (part.strip() for each in given for part in each.split(",")):
        try:
            age = float(text)
        except ValueError:
            age = math.nan
        # "10,000" would otherwise be the ages 10 and 0.
        if not 0 <= age < math.inf or (text[:1] == "0" and text[1:2].isdigit()):
            raise RelstoreError(
                f"--at: {text!r} is not an age. Give numbers of 0 or more with commas between "
                "them and none inside, as --at 0.5,10000."
            )
        ages.append(age)
    return ages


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


def plain(value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, datetime):
        return value.isoformat(" ")
    if isinstance(value, bytes):
        return value.hex()
    return value if value is None or isinstance(value, int | str) else str(value)


def print_json(value: Any) -> None:
    print(json.dumps(plain(value), ensure_ascii=False, allow_nan=False))


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value).translate(_CONTROLS)


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], *, text_columns: int | None = None
) -> None:
    """Print aligned columns, never cut to the terminal's width.

    Numbers are set to the right; so is every column after the first `text_columns`, if given.
    """
    from rich.cells import cell_len

    values = [[plain(value) for value in row] for row in rows]
    lines = [[_cell(value) for value in row] for row in [headings, *values]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    to_right = [
        index >= text_columns
        if text_columns is not None
        else any(isinstance(row[index], int | float) for row in values)
        for index in range(len(headings))
    ]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        pads = [" " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True)]
        cells = zip(line, pads, to_right, strict=True)
        print("  ".join(pad + text if right else text + pad for text, pad, right in cells).rstrip())
