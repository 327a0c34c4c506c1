"""The best design for a target or within limits, or the reason why there is none."""

import math
from collections.abc import Mapping
from decimal import ROUND_FLOOR, Decimal

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.errors import RelstoreError
from relstore.planning.redundancy import branching, knapsack, pareto
from relstore.planning.redundancy.groups import groups_of
from relstore.planning.redundancy.problem import (
    COST,
    LOSS,
    ROUNDING,
    Design,
    Found,
    Problem,
    loss_of,
    summed,
)

_FRONTIER_POINTS = 20_000
_FRONTIER_BUDGETS = 16
_FRONTIER_EFFORT = 0.02


class Allocator:
    """`limits` are on totals, main units included, and are named as the problem's resources."""

    def __init__(self, problem: Problem, limits: Mapping[str, float]) -> None:
        self._problem, self._given = problem, limits
        given = [np.inf, *(limits.get(name, np.inf) for name in problem.resources)]
        self._limits = np.array(given) * (1 + ROUNDING)
        self._least = np.array(
            [np.min([choice.uses for choice in x.choices], axis=0) for x in problem.subsystems]
        )
        structure = problem.structure
        self._structure = (
            structure if structure and not all(branching.in_series(structure)) else None
        )
        self._refuse_low_limits()
        self._make_groups(self._limits)

    def best(self, target: float | None = None) -> Design:
        """The cheapest design that reaches the target; with none, the most reliable."""
        if target is None:
            return self._design(*self._most_reliable(), LOSS)
        limits = self._limits.copy()
        limits[LOSS] = loss_of(target) * (1 + ROUNDING)
        found = self._search(COST, limits)
        if found.picks is None:
            picks, most = self._most_reliable()
            if self._totals(picks)[LOSS] > limits[LOSS]:
                raise self._unreachable(target, self._design(picks, most, LOSS), found.proved)
            return self._design(picks, Found(picks, False, self._least[:, 0].sum()), COST)
        picks = found.picks
        if found.proved and (self._structure or np.isfinite(limits).sum() > 1):
            # Of the designs that cost the same, the most reliable.
            limits[COST] = min(limits[COST], self._totals(picks)[COST] * (1 + ROUNDING))
            other = self._search(LOSS, limits, 0.2, picks).picks
            if other is not None and self._totals(other)[LOSS] < self._totals(picks)[LOSS]:
                picks = other
        return self._design(picks, found, COST)

    def frontier(self, design: Design) -> tuple[Floats, Floats, bool]:
        """Costs and losses of the best designs around this one, within the other limits.

        The flag says whether those are all the best designs, and not a sample of them.
        """
        lowest, cost = float(self._least[:, 0].sum()), design.totals["cost"]
        limits = self._limits.copy()
        limits[COST] = highest = max(lowest + 1.6 * (cost - lowest), 1.5 * lowest)
        limits[COST] = highest = max(highest, 3 * self._least[:, 0].max()) * (1 + ROUNDING)
        wider = Allocator(self._problem, {**self._given, "cost": highest})
        if not self._structure and np.isfinite(limits).sum() == 1:
            for front in pareto.fronts(wider._tables, COST, LOSS, highest, _FRONTIER_POINTS):
                if len(front.x) >= _FRONTIER_POINTS:
                    break
            else:
                return front.x, front.y, True
        points = [(cost, design.loss)]
        for budget in np.linspace(lowest, highest, _FRONTIER_BUDGETS):
            limits[COST] = budget * (1 + ROUNDING)
            picks = wider._search(LOSS, limits, _FRONTIER_EFFORT).picks
            if picks is not None:
                points.append(tuple(wider._totals(picks)[[COST, LOSS]]))
        costs, losses = np.array(points).T
        kept = pareto.efficient(costs, losses)
        return costs[kept], losses[kept], False

    def _make_groups(self, limits: Floats) -> None:
        room = limits[COST:] - self._least.sum(axis=0) + self._least
        weighed = np.union1d([LOSS, COST], np.flatnonzero(np.isfinite(limits)))
        self._groups = [
            groups_of(subsystem, self._problem, own, weighed)
            for subsystem, own in zip(self._problem.subsystems, room, strict=True)
        ]
        self._tables = [groups.amounts for groups in self._groups]

    def _search(
        self, objective: int, limits: Floats, effort: float = 1, start: Indices | None = None
    ) -> Found:
        if self._structure:
            search = branching.Search(self._structure, self._tables, objective, limits)
            return search.run(effort, start)
        others = [int(c) for c in np.flatnonzero(np.isfinite(limits)) if c != objective]
        if not others:
            # The tables are in order of loss, and then of cost.
            return Found(np.array([x[:, objective].argmin() for x in self._tables]), proved=True)
        # What is best under one of the limits is best under all, if it keeps to them.
        for column in others:
            found = pareto.search(self._tables, objective, column, limits[column])
            if found and (found.picks is None or (self._totals(found.picks) <= limits).all()):
                return found
        return knapsack.search(self._tables, objective, limits, effort)

    def _totals(self, picks: Indices) -> Floats:
        totals = summed(self._tables, picks)
        if self._structure:
            losses = [[x[pick, LOSS]] for x, pick in zip(self._tables, picks, strict=True)]
            totals[LOSS] = branching.system_losses(self._structure, np.array(losses))[0]
        return totals

    def _most_reliable(self) -> tuple[Indices, Found]:
        found = self._search(LOSS, self._limits)
        if found.picks is not None:
            return found.picks, found
        if not found.proved:
            raise RelstoreError(
                "The search reached its limit of work before it found any design within the "
                "limits. Raise a limit, or give fewer choices."
            )
        raise RelstoreError(f"No design keeps to all the limits at once. {self._needs()}")

    def _needs(self) -> str:
        """What each resource must rise to, if the other limits stay."""
        singles = [
            np.array([(0, *choice.uses) for choice in x.choices], float)
            for x in self._problem.subsystems
        ]
        mends = []
        for name in self._given:
            column, limits = COST + self._problem.resources.index(name), self._limits.copy()
            limits[column] = np.inf
            picks = knapsack.search(singles, column, limits, 1).picks
            if picks is not None:
                mends.append(f"{name} to {summed(singles, picks)[column]:.12g}")
        return f"Raise the limit on {', or on '.join(mends)}." if mends else "Raise two or more."

    def _refuse_low_limits(self) -> None:
        totals = zip(self._problem.resources, self._least.T, self._limits[COST:], strict=True)
        short = [
            f"The limit on {name} is {self._given[name]:.12g}, but the main units alone take "
            f"{math.fsum(least):.12g}."
            for name, least, limit in totals
            if math.fsum(least) > limit
        ]
        if short:
            raise RelstoreError(" ".join([*short, "Limits include them: give at least that."]))

    def _unreachable(self, target: float, best: Design, proved: bool) -> RelstoreError:
        spares = max(x.max_spares for x in self._problem.subsystems)
        capped = any(
            sum(units) > x.max_spares > 0
            for x, units in zip(self._problem.subsystems, best.units, strict=True)
        )
        mends = ["lower --target"]
        mends += ["raise --limit"] * bool(self._given)
        mends += [f"raise --max-spares from {spares}"] * (capped or not spares)
        verdict = "cannot be reached" if proved else "was not reached within the limit of work"
        return RelstoreError(
            f"The target {target} {verdict}. The most reliable design"
            f"{'' if best.optimal else ' found'} gives {_rounded_down(best.loss)}, at a cost of "
            f"{best.totals['cost']:.12g}. {', or '.join(mends).capitalize()}."
        )

    def _design(self, picks: Indices, found: Found, objective: int) -> Design:
        units = [tuple(x.counts[at].tolist()) for x, at in zip(self._groups, picks, strict=True)]
        totals, main = [Decimal(0)] * len(self._problem.resources), Decimal(0)
        for subsystem, counts in zip(self._problem.subsystems, units, strict=True):
            fitted = [(n, x.uses) for n, x in zip(counts, subsystem.choices, strict=True) if n]
            for count, uses in fitted:
                totals = [a + count * Decimal(str(b)) for a, b in zip(totals, uses, strict=True)]
            main += Decimal(str(min(uses[0] for _, uses in fitted)))
        reached = self._totals(picks)
        value, bound = float(reached[objective]), found.bound
        if objective == LOSS:
            value, bound = -math.expm1(-value), -math.expm1(-bound)
        return Design(
            units=tuple(units),
            losses=tuple(float(x[at, LOSS]) for x, at in zip(self._tables, picks, strict=True)),
            loss=float(reached[LOSS]),
            totals=dict(zip(self._problem.resources, map(float, totals), strict=True)),
            spares_cost=float(totals[0] - main),
            optimal=bool(found.proved),
            gap=0.0 if found.proved or not value else max(0.0, float(1 - bound / value)),
        )


def _rounded_down(loss: float) -> str:
    """A reliability that would be reached if it were given as the target."""
    failed = Decimal(-math.expm1(-loss * (1 - ROUNDING / 2)))
    works = 1 - failed if loss < 1 else Decimal(math.exp(-loss))
    place = Decimal(1).scaleb(max(min(failed, works).adjusted() - 3, -16 if loss < 1 else -400))
    return f"{works.quantize(place, ROUND_FLOOR).normalize():g}"
