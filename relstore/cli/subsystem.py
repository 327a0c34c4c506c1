"""`relstore subsystem`"""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.cli.file_options import DecimalMark
from relstore.cli.options import TYPE, AsJson, By, Db, Reason, option
from relstore.cli.output import print_json, print_table, say

if TYPE_CHECKING:
    from relstore.sheets import ReadOptions
    from relstore.store.database import Store

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Keep a type's subsystems and their data sheets.\n\n"
    "--type is needed only where several types would fit.\n\n"
    "Example: relstore subsystem set Hose --mtbf 8000 --mttr 4",
)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The subsystem.")]
Type = Annotated[str | None, TYPE]
Mtbf = Annotated[str | None, option("--mtbf", "USAGE", "The MTBF, in the type's unit of usage.")]
Rate = Annotated[
    float | None, option("--per-million-hours", "N", "Or the failures in a million running hours.")
]
Years = Annotated[
    float | None, option("--years", "N", "Or the mean life in years; not an age to replace at.")
]
Yearly = Annotated[
    float | None, option("--hours-a-year", "H", "The running hours in each of those years.")
]
Mttr = Annotated[str | None, option("--mttr", "H", "The mean time to repair, in hours.")]
Sets = Annotated[
    list[str] | None,
    option("--set", "FIELD=VALUE", "Another field, as service_every_days=180. May be repeated."),
]
_FIGURES = ("mtbf", "mttr", "overhaul_life")


@app.command("list")
def list_subsystems(type_name: Type = None, db: Db = None, as_json: AsJson = False) -> None:
    """List the subsystems, with their data sheets' figures.

    Example: relstore subsystem list
    """
    from relstore.store.database import Store

    with Store(db, read_only=True) as store:
        _print(store, type_name, [], as_json)


@app.command()
def add(
    name: Name,
    mtbf: Mtbf = None,
    per_million_hours: Rate = None,
    years: Years = None,
    hours_a_year: Yearly = None,
    mttr: Mttr = None,
    sets: Sets = None,
    decimal: DecimalMark = None,
    type_name: Type = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Add a subsystem.

    Example: relstore subsystem add Coupling --type Line --per-million-hours 35 --mttr 2
    """
    from relstore.etl import subsystems
    from relstore.store.database import Store

    mtbf = subsystems.mtbf_from_sheet(mtbf, per_million_hours, years, hours_a_year, decimal)
    with Store(db) as store:
        done = subsystems.add(store, type_name, name, _options(mtbf, mttr, sets, decimal), by)
        _print(store, *done, as_json)


@app.command("set")
def change(
    name: Name,
    new_name: Annotated[str | None, option("--name", "NAME", "Rename it.")] = None,
    mtbf: Mtbf = None,
    per_million_hours: Rate = None,
    years: Years = None,
    hours_a_year: Yearly = None,
    mttr: Mttr = None,
    sets: Sets = None,
    decimal: DecimalMark = None,
    type_name: Type = None,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Change a subsystem's figures or its name.

    Example: relstore subsystem set Hose --name "Cargo hose" --years 5 --hours-a-year 600
    """
    from relstore.etl import subsystems
    from relstore.store.database import Store

    mtbf = subsystems.mtbf_from_sheet(mtbf, per_million_hours, years, hours_a_year, decimal)
    with Store(db) as store:
        options = _options(mtbf, mttr, sets, decimal)
        done = subsystems.change(store, type_name, name, new_name, options, by, reason)
        _print(store, *done, as_json)


@app.command()
def remove(
    name: Name,
    type_name: Type = None,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Remove a subsystem that no record names. Its spare part stays in the list of parts.

    Example: relstore subsystem remove Hose
    """
    from relstore.etl import subsystems
    from relstore.store.database import Store

    with Store(db) as store:
        _print(store, *subsystems.remove(store, type_name, name, by, reason), as_json)


def _options(
    mtbf: str | None, mttr: str | None, sets: list[str] | None, decimal: str | None
) -> "ReadOptions":
    from relstore.sheets import ReadOptions

    figures = [f"{x}={text}" for x, text in (("mtbf", mtbf), ("mttr", mttr)) if text is not None]
    return ReadOptions(sets=(*figures, *(sets or ())), decimal=decimal)


def _print(store: "Store", type_name: str | None, warnings: list[str], as_json: bool) -> None:
    """The subsystems as they now stand."""
    from relstore.etl.subsystems import listing

    listed = listing(store, type_name)
    for line in warnings:
        say(line)
    if as_json:
        print_json({"subsystems": list(map(asdict, listed)), "warnings": warnings})
    elif listed:
        rows = [
            [x.equipment_type, x.subsystem]
            + [
                _figure(getattr(x, field), unit) + " (example)" * (field in x.examples)
                for field, unit in zip(_FIGURES, (x.unit, "h", x.unit), strict=True)
            ]
            for x in listed
        ]
        print_table(("type", "subsystem", "MTBF", "MTTR", "overhaul life"), rows, text_columns=2)
    else:
        say("There are no subsystems. To add one: relstore subsystem add NAME")


def _figure(value: float | None, unit: str | None) -> str:
    return "-" if value is None else f"{value:,.7g} {unit or ''}".rstrip()
