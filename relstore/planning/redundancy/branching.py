"""Any coherent structure, by branch and bound.

A partial design is bounded by giving every open subsystem the best group that the remaining
resources could buy it. Subsystems in series with all the rest come last, and share them.
"""

from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.planning.redundancy import pareto
from relstore.planning.redundancy.problem import COST, LOSS, ROUNDING, Found, losses_of
from relstore.systems.structure import Structure

# Partial designs times subsystems. A count, not a time, so that every machine gives one answer.
WORK = 300_000_000
_BATCH = 8_000
_CALL = 500  # partial designs that take as long as starting on a batch
_FRONT_POINTS = 2_000


def system_losses(structure: Structure, losses: Floats) -> Floats:
    """`losses` has a row for each subsystem and a column for each design."""
    return losses_of(*structure.probability(-np.expm1(-losses), np.exp(-losses)))


def in_series(structure: Structure) -> list[bool]:
    """For each component, whether the system fails with it alone."""
    failed = np.eye(len(structure.components))
    return [bool(x) for x in structure.probability(failed, 1 - failed)[1] == 0]


@dataclass(frozen=True)
class _Batch:
    picks: Indices  # [design, depth]
    used: Floats
    bounds: Floats  # on the objective, rising


class Search:
    def __init__(
        self, structure: Structure, tables: list[Floats], objective: int, limits: Floats
    ) -> None:
        self._structure, self._objective, self._limits = structure, objective, limits.copy()
        series = in_series(structure)
        plain = np.array([[table[:, LOSS].max()] for table in tables])
        weights = structure.sensitivity(-np.expm1(-plain), np.exp(-plain)).birnbaum[:, 0]
        self._order = np.lexsort((-weights * plain[:, 0], series))
        self._tables = [tables[row] for row in self._order]
        self._inner = series.count(False)
        self._least = np.array([table.min(axis=0) for table in self._tables])
        self._columns = [
            column
            for column in range(COST, len(limits))
            if column == objective or np.isfinite(limits[column])
        ] or [COST]
        extras = [table.copy() for table in self._tables]
        for extra, least in zip(extras, self._least, strict=True):
            extra[:, COST:] -= least[COST:]

        def fronts(some: list[Floats], column: int) -> list[pareto.Front]:
            return list(pareto.fronts(some, column, LOSS, np.inf, _FRONT_POINTS))

        self._own = {c: [fronts([x], c)[1] for x in extras[: self._inner]] for c in self._columns}
        self._tails = {c: fronts(extras[self._inner :][::-1], c) for c in self._columns}
        self._best: Indices | None = None

    def run(self, effort: float, start: Indices | None = None) -> Found:
        """`start` is a design known to fit."""
        count, work = len(self._tables), 0
        self._improve(start[self._order] if start is not None else self._leanest())
        waiting = [_Batch(np.empty((1, 0), np.intp), np.zeros((1, len(self._limits))), np.zeros(1))]
        while waiting and work < WORK * effort:
            batch = waiting.pop()
            table = self._tables[batch.picks.shape[1]]
            alive = np.flatnonzero(batch.bounds <= self._limits[self._objective])
            now, later = np.split(alive, [max(1, _BATCH // len(table))])
            if len(later):
                waiting.append(_Batch(batch.picks[later], batch.used[later], batch.bounds[later]))
            if not len(now):
                continue
            work += (len(now) * len(table) + _CALL) * count
            children = self._children(batch.picks[now], batch.used[now])
            if children.picks.shape[1] < count:
                waiting.append(children)
            elif len(children.picks):
                self._improve(children.picks[0])
        bound = min((x.bounds.min(initial=np.inf) for x in waiting), default=np.inf)
        proved = bool(bound == np.inf or bound > self._limits[self._objective])
        picks = None if self._best is None else self._best[np.argsort(self._order)]
        return Found(picks, proved, float(bound))

    def _children(self, picks: Indices, used: Floats) -> _Batch:
        depth = picks.shape[1] + 1
        sums = used[:, None] + self._tables[depth - 1]
        needed = sums + self._least[depth:].sum(axis=0)
        parent, option = np.nonzero((needed <= self._limits)[..., COST:].all(axis=2))
        picks = np.column_stack([picks[parent], option])
        used, needed = sums[parent, option], needed[parent, option]
        if not len(picks):
            return _Batch(picks, used, np.empty(0))
        room = self._limits - needed
        losses = np.zeros((len(self._tables), len(picks)))
        for level in range(depth):
            losses[level] = self._tables[level][picks[:, level], LOSS]
        for level in range(depth, self._inner):
            losses[level] = np.max([x[level].least_y(room[:, c]) for c, x in self._own.items()], 0)
        so_far = self._loss(losses)
        tails = {c: x[len(losses) - max(depth, self._inner)] for c, x in self._tails.items()}
        bounds = so_far + np.max([x.least_y(room[:, c]) for c, x in tails.items()], axis=0)
        kept = np.flatnonzero(bounds <= self._limits[LOSS])
        if (column := self._objective) != LOSS:
            bounds = needed[:, column] + tails[column].least_x(self._limits[LOSS] - so_far)
        kept = kept[np.argsort(bounds[kept], kind="stable")]
        kept = kept[bounds[kept] <= self._limits[self._objective]]
        return _Batch(picks[kept], used[kept], bounds[kept])

    def _loss(self, losses: Floats) -> Floats:
        return system_losses(self._structure, losses[np.argsort(self._order)])

    def _totals(self, designs: Indices) -> Floats:
        rows = np.array([x[picks] for x, picks in zip(self._tables, designs.T, strict=True)])
        totals: Floats = rows.sum(axis=0)
        totals[:, LOSS] = self._loss(rows[..., LOSS])
        return totals

    def _leanest(self) -> Indices:
        """From the least of everything, buy what gains most for its share of the limits."""
        limits = self._limits[self._columns]
        weights = 1 / np.where(np.isfinite(limits) & (limits > 0), limits, self._spread())
        picks = np.array([(x[:, self._columns] @ weights).argmin() for x in self._tables])
        now = self._totals(picks[None])[0]
        while self._objective == LOSS or now[LOSS] > self._limits[LOSS]:
            near = self._neighbours(picks)
            totals = self._totals(near)
            fits = (totals <= self._limits)[:, COST:].all(axis=1) & (totals[:, LOSS] < now[LOSS])
            if not fits.any():
                break
            spent = np.maximum((totals - now)[:, self._columns] @ weights, 1e-12)
            at = np.where(fits, (now[LOSS] - totals[:, LOSS]) / spent, -1).argmax()
            picks, now = near[at], totals[at]
        return picks

    def _spread(self) -> Floats:
        most: Floats = np.sum([x[:, self._columns].max(axis=0) for x in self._tables], axis=0)
        return np.maximum(most, 1e-9)

    def _neighbours(self, picks: Indices) -> Indices:
        """The designs that differ in at most one subsystem."""
        sizes = [len(table) for table in self._tables]
        near = np.tile(picks, (sum(sizes), 1))
        levels = np.repeat(np.arange(len(sizes)), sizes)
        near[np.arange(len(near)), levels] = np.concatenate([np.arange(size) for size in sizes])
        return near

    def _improve(self, picks: Indices) -> None:
        """Keep the best design near this one, and from now on look only for better."""
        while True:
            near = self._neighbours(picks)
            totals = self._totals(near)
            values = np.where((totals <= self._limits).all(1), totals[:, self._objective], np.inf)
            if values.min() == np.inf:
                return
            picks = self._best = near[values.argmin()]
            self._limits[self._objective] = values.min() * (1 - 10 * ROUNDING) - 1e-300
