"""`relstore allocate`"""

import math
from typing import Annotated

import typer

from relstore.answers.values import fraction
from relstore.cli.file_options import (
    DecimalMark,
    Encoding,
    Maps,
    Sets,
    Sheets,
    Wheres,
    read_options,
)
from relstore.cli.options import AsJson, Db, Plot, check_pictures, named_number
from relstore.cli.output import print_json, say, warn
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError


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
        typer.Option(metavar="P", help="Find the cheapest design this reliable, as 0.999 or 99.9."),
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
    plot: Plot = None,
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
    scale; optionally choice, standby, and any other resource, such as mass. --plot draws
    reliability against cost.

    Example: relstore allocate units.csv --standby cold --mission 10000 --target 0.999
    """
    from relstore.answers.allocate import pose, results
    from relstore.cli.allocate_output import print_design
    from relstore.planning.redundancy import Allocator

    given, target = [_limit(text) for text in limit or []], fraction(target)
    check_pictures(plot)
    options = read_options(maps, sets, wheres, None, decimal, encoding, sheets)
    problem, limits, warnings = pose(
        source,
        options,
        standby=standby,
        mission=mission,
        target=target,
        limits=given,
        max_spares=max_spares,
        mix=mix,
        model=model,
        db=db,
    )
    warn(warnings)
    allocator = Allocator(problem, limits)
    with shown_progress("Searching"):
        design = allocator.best(target)
    if plot is not None:
        from relstore.reporting.charts.frontier import save_frontier

        chosen = design.totals["cost"], design.loss
        save_frontier(*allocator.frontier(design), chosen, target, limits, plot)
        say(f"Wrote {plot}")
    if as_json:
        print_json(results(problem, design) | {"warnings": warnings})
    else:
        print_design(problem, design, target, limits)
    if target is None and not limits:
        say("With no --target and no --limit, every subsystem gets all the spares allowed.")


def _limit(text: str) -> tuple[str, float]:
    name, number = named_number(text)
    if not 0 <= number < math.inf:
        raise RelstoreError(
            f"--limit {text!r} gives no name and amount. Write it as --limit cost=600."
        )
    return name, number
