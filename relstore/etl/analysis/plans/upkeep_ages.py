"""Whether to replace one subsystem before it fails, and at what age."""

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.estimates import FLEETS_DIFFER
from relstore.etl.analysis.estimating.lives import Modelled
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present
from relstore.language import mark
from relstore.life import Model
from relstore.life.distributions.weibull import Weibull
from relstore.life.verdict import far_past
from relstore.phrases import Phrase, join
from relstore.planning.replacement import Policy, age_replacement, periodic_replacement
from relstore.store.records import Node
from relstore.store.runs.keeping import Row
from relstore.store.tables.base import MONEY_SCALE

_YEAR = 365.25
# A fitted life is too rough to change a depot's practice for less.
_LEAST_SAVING = 0.01
# For a repaired part, ages are searched up to this many times the oldest observed.
_HORIZON = 10

_TOO_FEW = Phrase(mark("Too few failures to tell whether it wears out."))
_NO_COST = mark("It wears out. For a replacement age, give its {field}, above 0.")
_NO_COSTS = Phrase(
    mark("It wears out. For a replacement age, give its planned_cost and failure_cost, above 0.")
)
_REPAIRED = Phrase(
    mark("Its failures are repaired, so this age weighs a new part against repairs.")
)
_NO_WEAR = {
    "random": Phrase(mark("The log shows no wear-out, so a new part is no better.")),
    "early": Phrase(mark("The rate of failure falls with age, so a new part is worse.")),
}


def replacement(
    history: History, studied: Studied, node: Node, verdict: str | None, now: Present
) -> tuple[Row, Floats | None]:
    """The advice, and each unit's own replacement age."""
    if verdict in _NO_WEAR:
        return {"run_to_failure": True, "reason": _NO_WEAR[verdict]}, None
    life, stretch = _life(history, studied)
    if verdict != "wears_out" or life is None:
        return {"reason": _TOO_FEW}, None
    costs = {"planned_cost": node.planned_cost_e4, "failure_cost": node.failure_cost_e4}
    if missing := [name for name, cost in costs.items() if not cost]:
        return {"reason": _NO_COSTS if missing[1:] else Phrase(_NO_COST, field=missing[0])}, None
    notes = []
    planned, failure = ((cost or 0) / MONEY_SCALE for cost in costs.values())
    rows, oldest = studied.subject.rows, studied.estimate.oldest
    if history.events.replaced[rows[history.counted[rows]]].mean() >= 0.5:
        policy, why_not = _replaced(life, planned, failure)
    else:
        policy = periodic_replacement(life, planned, failure, _HORIZON * oldest)
        cheaper = mark("Repairs stay cheaper up to {times} times the oldest age observed.")
        why_not = Phrase(cheaper, times=_HORIZON)
        notes.append(_REPAIRED)
    unplanned = policy.run_to_failure_cost_rate
    row: Row = {"cost_rate": policy.cost_rate, "run_to_failure_cost_rate": unplanned}
    if policy.age is None:
        return row | {"run_to_failure": True, "reason": why_not}, None
    if np.ptp(stretch):
        worst = history.units[int(stretch.argmin())].fleet_name
        differs = mark(
            "Its life differs between fleets. This age is for {fleet}, where it is shortest; "
            "work falls due at each fleet's own age."
        )
        notes.append(Phrase(differs, fleet=worst or Phrase(mark("the units in no fleet"))))
    if far_past(policy.age, oldest):
        far = mark(
            "This is far past the oldest age observed ({age:,.0f} {unit}), so it is uncertain."
        )
        notes.append(Phrase(far, age=oldest, unit=history.unit))
    daily = float(np.sum((now.daily / stretch)[now.active]))
    row |= {
        "age": policy.age,
        "saving": policy.saving,
        "yearly_saving": (unplanned - policy.cost_rate) * daily * _YEAR,
        "reason": join(notes) or None,
    }
    return row, policy.age * stretch


def _replaced(life: Model, planned: float, failure: float) -> tuple[Policy, Phrase]:
    policy = age_replacement(life, planned, failure)
    if policy.saving < _LEAST_SAVING:
        unplanned = policy.run_to_failure_cost_rate
        policy = Policy(None, unplanned, unplanned)
    if planned >= failure:
        return policy, Phrase(mark("A planned replacement costs no less than a failure."))
    slight = mark("It wears out, but no replacement age saves even {saving:.0%}.")
    return policy, Phrase(slight, saving=_LEAST_SAVING)


def _life(history: History, studied: Studied) -> tuple[Model | None, Floats]:
    """The shortest life of any fleet, and how many times longer each unit's is."""
    found = studied.estimate
    if found.groups and found.groups.p_value < FLEETS_DIFFER:
        # One age for unlike fleets would suit none. They share a shape, so the optimum scales.
        shape = found.groups.shape
        scales = found.groups.scale * found.groups.ratio[history.fleet] ** (-1 / shape)
        return Weibull(shape, float(scales.min())), scales / scales.min()
    life = found.life.model if isinstance(found.life, Modelled) else None
    return life, np.ones(len(history.units))
