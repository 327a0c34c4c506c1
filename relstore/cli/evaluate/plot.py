"""The pictures of `relstore evaluate`."""

import numpy as np

from relstore.answers.evaluate_causes import at_last
from relstore.answers.evaluate_results import Found
from relstore.arrays import Floats
from relstore.cli.output import say
from relstore.reporting.charts import system_curves
from relstore.reporting.charts.strokes import MOST_LINES
from relstore.reporting.charts.system_curves import CausePanel, Line
from relstore.systems.laws import Renewed
from relstore.systems.quadrature import BEFORE
from relstore.systems.solution import Solution

_POINTS, _POINTS_IF_LARGE, _LARGE = 240, 40, 50
_MOST_TEETH = 300


def save_pictures(
    solution: Solution, family: list[Solution], found: Found, plot: str | None, diagram: str | None
) -> list[str]:
    """Returns warnings."""
    warnings = []
    if plot is not None and not (family or solution.changes_with_time):
        warnings.append(
            f"Nothing in this model changes with time, so {plot} was not drawn. With --sweep it "
            "shows a parameter's effect."
        )
    elif plot is not None:
        _save_plot(solution, family, found, plot)
        say(f"Wrote {plot}")
    if diagram is not None and "states" in found:
        from relstore.cli.evaluate.states import save_states

        save_states(found["name"], found["states"], diagram)
        say(f"Wrote {diagram}")
    elif diagram is not None:
        from relstore.reporting.diagram import draw, save

        save(draw(solution.system, highlight=solution.single_points), diagram)
        say(f"Wrote {diagram}")
    return warnings


def _save_plot(solution: Solution, family: list[Solution], found: Found, path: str) -> None:
    name, sweep = found["name"], found.get("sweep", {})
    if not solution.changes_with_time:
        chances = [each["unreliability"][0] for each in sweep["results"]]
        system_curves.save_sweep(name, sweep["parameter"], sweep["values"], chances, path)
        return
    end = max(found["times"]) or float(solution.grid()[-1]) or 1.0
    if family:
        picked = np.unique(np.linspace(0, len(family) - 1, MOST_LINES).round())
        lines = [
            _line(family[index], end, f"{sweep['parameter']} = {sweep['values'][index]:g}")
            for index in map(int, picked)
        ]
    else:
        lines = [_line(solution, end, None)]
    meaning = "chance of no failure yet" if solution.never_recovers else "chance of being up"
    if solution.horizon is not None:
        meaning = "from count curves"
    causes = _causes(solution, found, end)
    if any(each.method == "simulation" for each in family or [solution]):
        meaning += ", simulated"
    if solution.lower_bound_from(end) is not None:
        meaning += ", at least"
    decline = None if family else found["steepest_decline"]
    steepest = (decline["from"], decline["to"]) if decline else None
    system_curves.save(name, meaning, found["unit"], lines, steepest, path, causes=causes)


def _causes(solution: Solution, found: Found, end: float) -> CausePanel | None:
    """Against the parameter of a sweep, or else against time."""
    if "lead_changes" in found and len(found["sweep"]["values"]) > 1:
        sweep = found["sweep"]
        lasts = [at_last(each) for each in sweep["results"]]
        curves = {name: [x.get(name, 0.0) for x in lasts] for last in lasts for name in last}
        changes = [each["value"] for each in found["lead_changes"]]
        title = f"Q({max(found['times']):,.12g}), by cause"
        return CausePanel(title, sweep["parameter"], sweep["values"], curves, changes)
    if "sweep" in found or not found["causes"]:
        return None
    times = _times(solution, end)
    return CausePanel("Q(t), by cause", None, times, solution.causes(times), ())


def _line(solution: Solution, end: float, label: str | None) -> Line:
    times = _times(solution, end)
    curves = solution.curves(times)
    teeth = solution.has_renewals and solution.independent and solution.never_recovers and not label
    since = solution.since_renewal(times) if teeth else None
    return Line(
        label, times, curves.reliability, curves.unreliability, curves.density, curves.hazard, since
    )


def _times(solution: Solution, end: float) -> Floats:
    """An even grid, and both sides of each renewal."""
    costly = len(solution.laws) > _LARGE or solution.method != "exact"
    times = np.linspace(0, end, 1 + (_POINTS_IF_LARGE if costly else _POINTS))
    for period in {each.period for each in solution.laws.values() if isinstance(each, Renewed)}:
        if end / period <= _MOST_TEETH:
            renewals = np.arange(1, end / period / BEFORE) * period
            times = np.union1d(times, [renewals, renewals * BEFORE])
    return times
