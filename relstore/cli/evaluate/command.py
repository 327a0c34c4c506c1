"""`relstore evaluate`"""

import sys
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstore.answers.evaluate_options import (
    MOST_HISTORIES,
    MOST_SETS,
    SETS_IN_JSON,
    Asked,
    method_of,
    span_of,
    sweep_of,
)
from relstore.answers.values import ages_of, confidence_level
from relstore.cli.options import (
    TYPE,
    Ages,
    AsJson,
    Confidence,
    Db,
    ModelFile,
    Parameters,
    Plot,
    Top,
    check_pictures,
    parameters_of,
)
from relstore.cli.output import print_json, say, warn
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError
from relstore.progress import through

if TYPE_CHECKING:
    from relstore.systems.explain import Explanation
    from relstore.systems.model import System
    from relstore.systems.solution import Solution
    from relstore.systems.structure import Structure


def evaluate(
    context: typer.Context,
    model: ModelFile,
    at: Ages = None,
    sets: Parameters = None,
    sweep: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=FROM:TO:STEP", help="Solve again for each of these values."),
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="M", help="auto, exact, markov or simulation.")
    ] = "auto",
    histories: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=2,
            max=MOST_HISTORIES,
            help="How many to simulate. Default: a few seconds' worth.",
        ),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Another seed for a simulation.")
    ] = None,
    confidence: Confidence = 0.9,
    causes: Annotated[
        bool, typer.Option("--causes", help="Split Q(t) by cause, even in a static or large model.")
    ] = False,
    states: Annotated[
        bool, typer.Option("--states", help="List a small model's states; --diagram draws them.")
    ] = False,
    cuts: Annotated[bool, typer.Option("--cuts", help="Count and list the minimal cuts.")] = False,
    paths: Annotated[
        bool, typer.Option("--paths", help="Count and list the minimal paths.")
    ] = False,
    most: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=MOST_SETS,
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
    top: Top = None,
    plot: Plot = None,
    diagram: Annotated[
        str | None, typer.Option(metavar="FILE", help="Draw the model as .png, .svg or .pdf.")
    ] = None,
    type_name: Annotated[str | None, TYPE] = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Work out the reliability of a block diagram, network or fault tree, static or dynamic.

    Without --at it picks a round grid. --db and --type matter only to a model that takes
    estimates from the store. The source tree has model files in examples/models.

    Example: relstore evaluate bunkering_line.toml --at 100,1000 --cuts --importance
    """
    from relstore.answers.evaluate_causes import lead_changes
    from relstore.answers.evaluate_models import Models
    from relstore.answers.evaluate_results import results
    from relstore.systems.solve import solve

    method, level = method_of(method), confidence_level(confidence)
    ages, settings, swept = ages_of(at or []), parameters_of(sets), sweep_of(sweep or [])
    listed = (SETS_IN_JSON if as_json else 20) if most is None else most
    span = span_of(between)
    asked = Asked(cuts, paths, listed, importance, failed_count, span, explain, level, top is None)
    check_pictures(plot, diagram)
    if plot is not None and plot == diagram:
        raise RelstoreError(f"--plot and --diagram both name {plot}. Give each its own file.")

    def solver(system: "System", structure: "Structure | None") -> "Solution":
        wanted = causes or None
        return solve(
            system, method, structure, level, histories=histories, seed=seed, causes=wanted
        )

    with shown_progress("Solving"):
        models = Models(model, settings, top, db, type_name, solver, say)
        solution = models.solution()
        # The count of minimal sets is printed in full. Python's limit still guarded the reading.
        context.call_on_close(partial(sys.set_int_max_str_digits, sys.get_int_max_str_digits()))
        sys.set_int_max_str_digits(0)
        graph = _states(solution.system, drawn=diagram is not None) if states else None
        family = models.sweep(solution, swept) if swept else []
        times = ages or solution.grid().tolist()
        found = results(solution, times, asked)
        others = [
            dict(found) if each.system == solution.system else results(each, times, asked)
            for each in through("Sweeping", family)
        ]
        explanation = None
        if explain:
            explanation = _explain(solution, found)
            for each, result in zip(family if as_json else [], others, strict=False):
                _explain(each, result)
        warnings = list(
            dict.fromkeys(line for each in [found, *others] for line in each["warnings"])
        )
        if swept:
            found["sweep"] = {"parameter": swept.name, "values": swept.values, "results": others}
        if swept and any(each["causes"] for each in others):

            def causes_at(value: float) -> dict[str, float]:
                varied = models.varied(swept.name, value, solution).causes([max(times)])
                return {name: float(each[0]) for name, each in varied.items()}

            found["lead_changes"] = lead_changes(swept.values, others, causes_at)
        if graph:
            found["states"] = graph
        if plot is not None or diagram is not None:
            from relstore.cli.evaluate.plot import save_pictures

            warnings += save_pictures(solution, family, found, plot, diagram)
    if as_json:
        print_json(found | {"warnings": warnings})
    else:
        from relstore.cli.evaluate.text import print_results

        print_results(solution, found)
        if graph:
            from relstore.cli.evaluate.states import print_states

            print_states(graph)
        if explanation:
            from relstore.cli.evaluate.explain import print_explanation

            print()
            print_explanation(explanation, times)
    warn(warnings)


def _explain(solution: "Solution", found: dict[str, Any]) -> "Explanation | None":
    """Also puts it into `found`."""
    from relstore.answers.evaluate_explain import as_json
    from relstore.systems.explain import explain

    if not solution.independent:
        found["explain"] = None
        return None
    explanation = explain(solution.system, solution.structure, *solution.chances(found["times"]))
    found["explain"] = as_json(explanation)
    return explanation


def _states(system: "System", *, drawn: bool) -> dict[str, Any]:
    from relstore.answers.evaluate_states import MOST_LISTED, states_of

    if not drawn:
        return states_of(system, MOST_LISTED, "lists")
    from relstore.reporting.charts.system_states import MOST_STATES

    return states_of(system, MOST_STATES, "with --diagram draws")
