"""`relstore allocate`"""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.cli.common import AsJson, Db, print_json, say
from relstore.cli.file_options import (
    DecimalMark,
    Encoding,
    Maps,
    Sets,
    Sheets,
    Wheres,
    read_options,
)
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from relstore.etl.allocation_files import Asked, Matter
    from relstore.sheets import ReadOptions
    from relstore.systems.structure import Structure

_MOST_SPARES = 1000
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def allocate(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FILE|TYPE",
            help="A table of subsystems (- for standard input), or an equipment type in the store.",
        ),
    ],
    standby: Annotated[
        str | None,
        typer.Option(metavar="hot|cold", help="Hot spares wear while they wait; cold ones do not."),
    ] = None,
    mission: Annotated[
        float | None,
        typer.Option(metavar="T", help="How long it must work, in the unit of the lives."),
    ] = None,
    target: Annotated[
        float | None,
        typer.Option(metavar="P", help="Find the cheapest design this reliable, as 0.999."),
    ] = None,
    limit: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="The most of a resource, main units included, as cost=600. May be repeated.",
        ),
    ] = None,
    max_spares: Annotated[
        int, typer.Option(metavar="N", help="The most spares for one subsystem.")
    ] = 10,
    mix: Annotated[
        bool, typer.Option("--mix", help="Let one subsystem hold units of different choices.")
    ] = False,
    model: Annotated[
        str | None,
        typer.Option("--model", metavar="MODEL", help="The structure. Default: all in series."),
    ] = None,
    plot: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Save reliability against cost as .png, .svg or .pdf."),
    ] = None,
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheets: Sheets = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Choose the spares of each subsystem: the least cost for a target, or else the most
    reliability within the limits.

    The columns are subsystem, cost, and one of failure_rate, mtbf, reliability, or shape with
    scale; optionally choice, standby, and any other resource, such as mass.

    Example: relstore allocate units.csv --standby cold --mission 10000 --target 0.999
    """
    from relstore.cli.allocate_output import print_design, results
    from relstore.etl.allocation_files import Asked, resource_named
    from relstore.planning.redundancy import Allocator, Problem

    standby = standby if standby is None else standby.strip().lower()
    _check(standby, mission, target, max_spares)
    given = [_limit(text) for text in limit or []]
    if plot is not None:
        from relstore.reporting.charts.saving import picture_format

        picture_format(plot)
    asked = Asked(standby, max_spares, mission, [name for name, _ in given])
    options = read_options(maps, sets, wheres, None, decimal, encoding, sheets)
    matter, structure = _read(source, options, asked, model, db)
    for warning in matter.warnings:
        say(f"Warning: {warning}")
    limits: dict[str, float] = {}
    for name, value in given:
        if limits.setdefault(resource_named(name, matter.resources, matter.source), value) != value:
            raise RelstoreError(f"--limit gives {name} twice. Keep one.")
    problem = Problem(matter.subsystems, matter.resources, mission or 1.0, mix, structure)
    allocator = Allocator(problem, limits)
    design = allocator.best(target)
    if plot is not None:
        from relstore.reporting.charts.frontier import save_frontier

        chosen = design.totals["cost"], design.loss
        save_frontier(*allocator.frontier(design), chosen, target, limits, plot)
        say(f"Wrote {plot}")
    if as_json:
        print_json(results(problem, design) | {"warnings": matter.warnings})
    else:
        print_design(problem, design, target, limits)
    if target is None and not limits:
        say("With no --target and no --limit, every subsystem gets all the spares allowed.")


def _read(
    source: str, options: "ReadOptions", asked: "Asked", model: str | None, db: str | None
) -> "tuple[Matter, Structure | None]":
    from relstore.etl.allocation_files import read_allocation_file

    system = structure = None
    if model is not None:
        from relstore.etl.allocation_models import arranged, static_structure
        from relstore.systems.readers import read_model

        system = read_model(model)
        structure = static_structure(system, model)
    if _names_a_file(source):
        matter = read_allocation_file(source, options, asked)
    else:
        from relstore.etl.allocation_store import read_stored_type

        used = (
            {x: system.components[x] for x in structure.components}
            if system and structure
            else None
        )
        matter = read_stored_type(db, source, asked, used)
    if model and system and structure:
        matter = arranged(matter, system, structure, model, asked.mission)
    return matter, structure


def _names_a_file(source: str) -> bool:
    path = Path(source)
    try:
        return (
            source == "-" or path.suffix.lower() in _TABLES or (path.exists() and not path.is_dir())
        )
    except OSError:
        return True  # the table's reader says why


def _check(standby: str | None, mission: float | None, target: float | None, spares: int) -> None:
    if standby not in (None, "hot", "cold"):
        raise RelstoreError(f"--standby {standby!r} is not understood. Write hot or cold.")
    if mission is not None and not 1e-30 <= mission <= 1e30:
        raise RelstoreError(f"--mission {mission:g} is out of range. Give a length above 0.")
    if target is not None and not 0 < target < 1:
        raise RelstoreError(
            f"--target {target:g} is out of range. Give one above 0 and below 1, as 0.999."
        )
    if not 0 <= spares <= _MOST_SPARES:
        raise RelstoreError(f"--max-spares {spares} is out of range. Give 0 to {_MOST_SPARES}.")


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not name.strip() or not 0 <= number < math.inf:
        raise RelstoreError(
            f"--limit {text!r} gives no name and amount. Write it as --limit cost=600."
        )
    return name.strip(), number
