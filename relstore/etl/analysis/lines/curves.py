"""What holds for a new line of one type: its curves, its elements, and scheduled renewal."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.curves import rows_of
from relstore.etl.analysis.estimating.lives import Life
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.etl.analysis.lines.layout import Layout
from relstore.store.runs.keeping import Row
from relstore.store.tables.base import Base
from relstore.store.tables.transfers import (
    FailedCount,
    LineElement,
    LinePoint,
    LineResult,
    RenewalPoint,
)
from relstore.systems import laws
from relstore.systems.solution import Solution

_POINTS, _TABULATED = 100, 5
_MOST_TEETH = 20
_JUST_BEFORE = 1 - 1e-9


def line_rows(layout: Layout) -> dict[type[Base], list[Row]]:
    life, bound = layout.life, layout.bound.components
    means = {name: laws.law_of_life(bound[name].life).mean for name in layout.behind}
    whole: Row = {"constant_rates": layout.constant_rates}
    rows: dict[type[Base], list[Row]] = {LineResult: [whole]}
    periods: dict[str, float] = {}
    if life:
        lower, upper = life.mttf_bounds()
        whole |= {"mttf": life.mttf(), "mttf_lower": lower, "mttf_upper": upper}
        whole["availability"] = _availability(layout)
    if life and 0 < (most := life.age_of_most(0.95)) < np.inf:
        end = _round_up(most)
        rows[LinePoint] = _curve(life, np.linspace(0, end, _POINTS + 1))
        if not layout.dynamic and layout.structure.coherent:
            plain = _solution(layout, {})
            rows[FailedCount] = _counts(plain, end, renewed=False)
            if schedule := _schedule(layout, means):
                whole["renewal_basis"], periods, end = schedule
                renewed = _solution(layout, periods)
                rows[RenewalPoint] = _teeth(plain, renewed, periods, end)
                rows[FailedCount] += _counts(renewed, end, renewed=True)
    rows[LineElement] = [
        {
            "position": position,
            "element": name,
            "basis": _basis(layout, name),
            "constant_rate": layout.constant(name),
            "mttf": means[name],
            "repair_hours": laws.law_of_life(x).mean if (x := bound[name].repair) else None,
            "renew_every": periods.get(name),
        }
        for position, name in enumerate((x for x in bound if x in layout.behind), 1)
    ]
    return rows


def _basis(layout: Layout, name: str) -> str:
    if not layout.behind[name]:
        return "model"
    bases = {x.estimate.basis for x in layout.behind[name] if x.estimate.model}
    return "both" if len(bases) > 1 else next(iter(bases), None) or "none"


def _availability(layout: Layout) -> float | None:
    if layout.unrated:  # what counts as never failing would make the line look more available
        return None
    if layout.dynamic and isinstance(layout.life, SystemLife):
        return layout.life.solution.availability()
    return Solution(layout.bound, layout.structure).availability()


def _round_up(hours: float) -> float:
    """To a number whose fifths are round."""
    power = 10 ** np.floor(np.log10(hours))
    return float(next(x for x in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10) if x * power >= hours) * power)


@np.errstate(all="ignore")
def _curve(life: Life, hours: Floats) -> list[Row]:
    total, hazard = life.cumulative_hazard(hours), life.hazard(hours)
    least, most = life.cumulative_hazard_bounds(hours)
    columns = {
        "hours": hours,
        "reliability": np.exp(-total),
        "reliability_lower": np.exp(-most),
        "reliability_upper": np.exp(-least),
        "unreliability": -np.expm1(-total),
        "density": hazard * np.exp(-total),
        "hazard": hazard,
    }
    return rows_of(columns)


def _schedule(
    layout: Layout, means: Mapping[str, float]
) -> tuple[str, dict[str, float], float] | None:
    """Where the periods of renewal come from, each element's, and the hours to plot."""
    lives = {name: mean for name, mean in means.items() if 0 < mean < np.inf}
    if not lives:
        return None
    reach = min(1.5 * max(lives.values()), _MOST_TEETH * min(lives.values()))
    written = {x: period for x in lives if (period := layout.system.components[x].renew_every)}
    intervals = {}
    for name in lives:
        nodes = [x.subject.node for x in layout.behind[name][:1] if x.subject.node]
        spans = [span for x in nodes for span in (x.overhaul_life, x.service_every) if span]
        if spans and min(spans) < reach:
            intervals[name] = min(spans)
    # Failures that name no subsystem have no part that could be renewed.
    own = {
        name: mean
        for name, mean in lives.items()
        if all(x.subject.scope != "unassigned" for x in layout.behind[name])
    }
    if not (periods := written or own | intervals):
        return None
    end = min(max(reach, 1.5 * max(periods.values())), _MOST_TEETH * min(periods.values()))
    return "model" if written else "intervals" if intervals else "mtbf", periods, _round_up(end)


def _solution(layout: Layout, periods: Mapping[str, float]) -> Solution:
    components = {
        name: replace(component, repair=None, renew_every=periods.get(name))
        for name, component in layout.bound.components.items()
    }
    return Solution(replace(layout.bound, components=components), layout.structure)


def _teeth(
    plain: Solution, renewed: Solution, periods: Mapping[str, float], end: float
) -> list[Row]:
    due = np.concatenate([x * np.arange(1, end // x + 1) for x in set(periods.values())])
    hours = np.unique(np.concatenate([np.linspace(0, end, _POINTS + 1), due, due * _JUST_BEFORE]))
    columns = {
        "hours": hours,
        "since_renewal": renewed.since_renewal(hours),
        "reliability": renewed.curves(hours).reliability,
        "reliability_unrenewed": plain.curves(hours).reliability,
    }
    return rows_of(columns)


def _counts(solution: Solution, end: float, *, renewed: bool) -> list[Row]:
    hours = np.linspace(0, end, _POINTS + 1)[
        [2, 10, *range(20, _POINTS + 1, _POINTS // _TABULATED)]
    ]
    return [
        {"renewed": renewed, "hours": at, "failed": failed, "probability": probability}
        for at, chances in zip(hours.tolist(), solution.failed_count(hours).tolist(), strict=True)
        for failed, probability in enumerate(chances)
    ]
