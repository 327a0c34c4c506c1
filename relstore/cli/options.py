"""The options that several commands take: one name, metavar and help for one idea."""

import math
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from relstore.errors import RelstoreError

KINDS = "fleets, equipment, subsystems, parts, readings, operations, events or inspections"


def option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Db = Annotated[
    str | None, option("--db", "PATH_OR_URL", "The store. Default: RELSTORE_DB, else relstore.db.")
]
UnusedDb = Annotated[str | None, option("--db", "PATH_OR_URL", "Ignored: no store is used.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Show what would be done, and change nothing.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that is in the way.")]
By = Annotated[
    str | None, option("--by", "NAME", "Who makes this entry. Default: your login name.")
]
Reason = Annotated[str | None, option("--reason", "TEXT", "Why; kept in the history.")]
Version = Annotated[int | None, option("--version", "N", "An earlier version. Default: the last.")]
Kind = Annotated[str | None, option("--kind", "KIND", f"{KINDS}.")]
TYPE = option("--type", "TYPE", "The equipment type.")
Definitions = Annotated[
    Path | None,
    option(
        "--definitions",
        "DIR",
        "Your own definitions and templates. "
        "Default: RELSTORE_REPORTS, else my-reports beside the store.",
    ),
]

# What an analysis is for.
AsOf = Annotated[
    str | None, option("--as-of", "DATE", "Use records up to the end of this day (YYYY-MM-DD).")
]
Confidence = Annotated[
    float, option("--confidence", "LEVEL", "Level of the two-sided bounds, as 0.9 or 90.")
]
Target = Annotated[
    float | None,
    option("--target", "P", "The chance that no spare part runs out, as 0.95 (the usual) or 95."),
]
Budget = Annotated[
    float | None,
    option("--budget", "AMOUNT", "In place of a target: the most to spend on spare parts."),
]
ReviewDays = Annotated[
    float | None,
    option("--review-days", "N", "The days until the next order of spare parts; usually 30."),
]
TransferHours = Annotated[
    float | None,
    option("--transfer-hours", "H", "A bunkering transfer's length. Default: the usual one."),
]
TransferLimit = Annotated[
    float | None,
    option(
        "--transfer-limit",
        "P",
        "The least chance of finishing a transfer that will do, as 0.95 (the usual) or 95.",
    ),
]

# The calculators and model files.
Ages = Annotated[
    list[str] | None, option("--at", "T,...", "The ages to give figures for, as 500,1000.")
]
Plot = Annotated[str | None, option("--plot", "FILE", "Save a chart as .png, .svg or .pdf.")]
ModelFile = Annotated[
    str, typer.Argument(metavar="MODEL", help="A model file: TOML, Open-PSA XML or Galileo.")
]
Parameters = Annotated[
    list[str] | None,
    option("--set", "NAME=VALUE", "Give a parameter another value. May be repeated."),
]
Top = Annotated[str | None, option("--top", "NAME", "Take this block or gate as the system.")]


def named_number(text: str) -> tuple[str, float]:
    """NAME=VALUE. The number is NaN if either is missing."""
    name, _, value = (part.strip() for part in text.rpartition("="))
    try:
        return name, float(value) if name else math.nan
    except ValueError:
        return name, math.nan


def parameters_of(given: list[str] | None) -> dict[str, float]:
    values = {}
    for text in given or ():
        name, number = named_number(text)
        if not math.isfinite(number):
            raise RelstoreError(f"--set {text!r} gives no name and number. Write it as k=0.4.")
        values[name] = number
    return values


def check_pictures(*paths: str | None) -> None:
    """Refuse a file's name before the work, not after it."""
    for path in paths:
        if path is not None:
            from relstore.reporting.charts.saving import picture_format

            picture_format(path)


def check_definitions(definitions: Path | None) -> None:
    """A mistyped folder must not pass for one with no definitions."""
    named = definitions or os.environ.get("RELSTORE_REPORTS")
    if named and not os.path.isdir(Path(named).expanduser()):  # noqa: PTH112 (is_dir may raise)
        raise RelstoreError(
            f"There is no folder {named}. Check --definitions and RELSTORE_REPORTS."
        )
