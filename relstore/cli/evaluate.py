"""`relstore evaluate`"""

import sys
from typing import Annotated

import typer

from relstore.cli.common import AsJson, ages_of, print_json, say, settings_of
from relstore.cli.evaluate_options import Asked, check_method, span_of, sweep_of
from relstore.errors import RelstoreError

_MOST_SETS = 100_000


def evaluate(
    model: Annotated[
        str, typer.Argument(metavar="MODEL", help="A model file: TOML or Open-PSA XML.")
    ],
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="T,...", help="The times, as 500,1000. Default: a round grid."),
    ] = None,
    sets: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Give a parameter another value."),
    ] = None,
    sweep: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=FROM:TO:STEP", help="Solve again for each of these values."),
    ] = None,
    method: Annotated[str, typer.Option(metavar="M", help="auto or exact.")] = "auto",
    cuts: Annotated[bool, typer.Option("--cuts", help="Count and list the minimal cuts.")] = False,
    paths: Annotated[
        bool, typer.Option("--paths", help="Count and list the minimal paths.")
    ] = False,
    most: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=_MOST_SETS,
            help="List the N most probable sets. Default: 20, or 1000 with --json.",
        ),
    ] = None,
    importance: Annotated[
        bool, typer.Option("--importance", help="Rank the components by five measures.")
    ] = False,
    failed_count: Annotated[
        bool, typer.Option("--failed-count", help="Give the chances of 0, 1, 2... being down.")
    ] = False,
    between: Annotated[
        str | None,
        typer.Option(metavar="T1,T2", help="Give the chance of a first failure in this span."),
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Work a small system as on paper.")
    ] = False,
    top: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take this block or gate as the system.")
    ] = None,
    plot: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the curves as .png, .svg or .pdf.")
    ] = None,
    diagram: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save a drawing of the model, likewise.")
    ] = None,
    type_name: Annotated[
        str | None,
        typer.Option("--type", metavar="NAME", help="The equipment type whose estimates to take."),
    ] = None,
    db: Annotated[
        str | None,
        typer.Option(metavar="PATH_OR_URL", help="The store, if the model takes estimates."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Work out the reliability of a block diagram, network or fault tree.

    Example: relstore evaluate bridge.toml --at 1000,5000 --cuts --importance
    """
    from relstore.cli.evaluate_models import Models
    from relstore.cli.evaluate_results import results

    # The count of minimal sets is printed in full, however long.
    sys.set_int_max_str_digits(0)
    check_method(method)
    ages, settings, swept = ages_of(at or []), settings_of(sets or []), sweep_of(sweep or [])
    listed = (1000 if as_json else 20) if most is None else most
    asked = Asked(cuts, paths, listed, importance, failed_count, span_of(between))
    _check_pictures(plot, diagram)

    models = Models(model, settings, top, db, type_name)
    solution = models.solution()
    family = models.sweep(solution, swept) if swept else []
    times = ages or solution.grid().tolist()
    found = results(solution, times, asked)
    others = [results(each, times, asked) for each in family]
    if explain:
        from relstore.cli import evaluate_explain
        from relstore.systems.explain import explain as work_by_hand

        explanations = [
            work_by_hand(each.system, each.structure, *each.chances(times))
            for each in [solution, *(family if as_json else [])]
        ]
        for result, explanation in zip([found, *others], explanations, strict=False):
            result["explain"] = evaluate_explain.as_json(explanation)
    warnings = list(dict.fromkeys(line for each in [found, *others] for line in each["warnings"]))
    if swept:
        found["sweep"] = {"parameter": swept.name, "values": swept.values, "results": others}
    if plot is not None or diagram is not None:
        from relstore.cli.evaluate_plot import save_pictures

        warnings += save_pictures(solution, family, found, plot, diagram)
    if as_json:
        print_json(found | {"warnings": warnings})
    else:
        from relstore.cli.evaluate_text import print_results

        print_results(solution, found)
        if explain:
            print()
            evaluate_explain.print_explanation(explanations[0], times)
    sys.stdout.flush()
    for warning in warnings:
        say(f"Warning: {warning}")


def _check_pictures(plot: str | None, diagram: str | None) -> None:
    for path in (plot, diagram):
        if path is not None:
            from relstore.reporting.charts.saving import picture_format

            picture_format(path)
    if plot is not None and plot == diagram:
        raise RelstoreError(f"--plot and --diagram both name {plot}. Give each its own file.")
