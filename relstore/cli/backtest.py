"""`relstore backtest`"""

from dataclasses import asdict
from datetime import timedelta
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.answers.values import as_of_day, confidence_level
from relstore.cli.options import AsJson, AsOf, Confidence, Db
from relstore.cli.output import print_json, print_table, say
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from relstore.etl.analysis.forecasting.backtest import Comparison

_WHOLE = "(whole)"


def backtest(
    as_of: AsOf = None,
    days: Annotated[int, typer.Option(metavar="N", help="How many days to forecast.")] = 365,
    confidence: Confidence = 0.9,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Forecast from a past day, and compare with what happened.

    --as-of names that day, and is required.

    Example: relstore backtest --as-of 2023-12-31 --days 365
    """
    from relstore.etl.analysis.forecasting import backtest as past
    from relstore.store.database import Store
    from relstore.store.records import read_records

    day, level = as_of_day(as_of), confidence_level(confidence)
    if day is None:
        raise RelstoreError("Give the day to forecast from, as --as-of 2023-12-31.")
    with shown_progress("Reading the records"), Store(db) as store:
        records, simulated = read_records(store), store.simulated
        found = past.backtest(records, day, days, level)
    if as_json:
        print_json([asdict(each) for each in found])
    else:
        print(
            f"Failures from {day + timedelta(days=1)} through {day + timedelta(days=days)}, "
            f"forecast from the {'simulated ' * simulated}records before."
        )
        for name, rows in groupby(found, lambda each: each.equipment_type):
            _print_type(name, list(rows), level)
    compared = {each.equipment_type for each in found}
    for name in sorted({unit.type_name for unit in records.units} - compared):
        say(f"Warning: {name} is left out: no unit was observed through the window.")


def _print_type(name: str, rows: "list[Comparison]", level: float) -> None:
    headings = (name, "expected", f"{level * 100:g}% interval", "observed", "is", "usage / MTBF")
    print()
    print_table(headings, map(_cells, rows), text_columns=1)
    print(f"Units observed throughout: {rows[0].units:,}.")
    for reason in dict.fromkeys(each.reason for each in rows if each.reason):
        print(f"Where there is no forecast: {reason}")


def _cells(row: "Comparison") -> tuple[str, ...]:
    name, observed = row.subsystem or _WHOLE, f"{row.observed:,}"
    if row.lower is None or row.upper is None:
        return name, "-", "-", observed, "-", "-"
    place = "below" if row.observed < row.lower else "above" if row.observed > row.upper else None
    interval = f"{row.lower:,} to {row.upper:,}"
    return name, _mean(row.expected), interval, observed, place or "inside", _mean(row.mtbf_rule)


def _mean(value: float | None) -> str:
    return "-" if value is None else f"{value:,.{1 if value >= 1 else 2}f}"
