"""A system's logic, compiled once, and the questions that it answers."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.systems.model import ModelError, System
from relstore.systems.structure import families, limits
from relstore.systems.structure.build import build, is_plain
from relstore.systems.structure.chances import root_pairs
from relstore.systems.structure.cut_unions import CutUnions
from relstore.systems.structure.diagram import Diagram, constant
from relstore.systems.structure.effects import effects
from relstore.systems.structure.graph import FAILED, Formula, Graph
from relstore.systems.structure.listing import most_probable
from relstore.systems.structure.modules import split


@dataclass(frozen=True)
class Sensitivity:
    """`if_failed` and `if_working` are Q, given that state of each component."""

    Q: Floats
    P: Floats
    birnbaum: Floats
    if_failed: Floats
    if_working: Floats


@dataclass(frozen=True)
class Sets:
    """`count` is of all the minimal sets, however few are listed."""

    count: int
    sets: list[tuple[str, ...]]
    probabilities: list[float]


class Structure:
    """Depends on the system's nodes alone, so it serves for any lives.

    `q` and `p` are the chances that each component has failed and that it works, with a row for
    each of `components` and a column for each time.
    """

    def __init__(self, system: System) -> None:
        graph = Graph(system)
        self.components = graph.components
        self.coherent = graph.coherent
        self._name = system.name
        self._diagrams: dict[int, Diagram] = {}  # each after the modules that it uses
        self._negating: set[int] = set()  # modules with `not` or `xor` in them or under them
        self._plain: set[int] = set()  # of the rest, the series and parallel groups
        self._refusals: dict[str, str] = {}
        self._families: dict[str, dict[int, Diagram]] = {}
        self._unions: CutUnions | None = None
        if graph.top < 0:
            self._top = graph.top
            self._diagrams[self._top] = constant(graph.top == FAILED)
            return
        if graph.top not in graph.formulas:
            graph.top = graph.add(Formula("or", (graph.top,)))
        self._top = graph.top
        room = limits.NODES
        with self._refusing("is too large to solve exactly", "Split it, or simplify it."):
            for module in split(graph):
                self._diagrams[module.top] = build(module)
                if any(
                    formula.kind in ("not", "xor") or not self._negating.isdisjoint(formula.inputs)
                    for formula in module.formulas.values()
                ):
                    self._negating.add(module.top)
                elif is_plain(module):
                    self._plain.add(module.top)
                if (room := room - len(self._diagrams[module.top])) < 0:
                    raise limits.TooLargeError(f"its diagrams pass {limits.NODES:,} nodes")

    def probability(self, q: ArrayLike, p: ArrayLike) -> tuple[Floats, Floats]:
        """The chances that the system has failed, and that it works."""
        pairs, times = self._pairs(q, p)
        for module, diagram in self._diagrams.items():
            pairs[module] = root_pairs(diagram, pairs, times)[0]
        works, failed = np.minimum(pairs[self._top], 1)
        return failed, works

    def sensitivity(self, q: ArrayLike, p: ArrayLike) -> Sensitivity:
        pairs, times = self._pairs(q, p)
        within = {}
        for module, diagram in self._diagrams.items():
            pairs[module], within[module] = effects(diagram, pairs, times)
        works, failed = np.minimum(pairs[self._top], 1)
        birnbaum = np.zeros((len(self.components), times))
        if_working, if_failed = birnbaum + failed, birnbaum + failed
        # For each module, its Birnbaum measure and the system's Q if it works and if it has failed.
        outer = {self._top: (np.ones(times), np.array([[0.0], [1.0]]))}
        for module in reversed(self._diagrams):
            if module not in outer:
                continue
            slope, given = outer.pop(module)
            for variable, effect in within.pop(module).items():
                total = slope * effect.slope, (effect.given * given).sum(axis=1)
                if variable in self._diagrams:
                    outer[variable] = total
                else:
                    birnbaum[variable] = np.clip(total[0], 0 if self.coherent else -1, 1)
                    if_working[variable], if_failed[variable] = np.minimum(total[1], 1)
        return Sensitivity(failed, works, birnbaum, if_failed, if_working)

    def fussell_vesely(self, q: ArrayLike, p: ArrayLike) -> Floats:
        """The chance that some minimal cut with the component has failed, over Q; NaN if Q = 0."""
        if self._unions is None:
            with (
                self._refusing("is too large for the exact Fussell-Vesely measure"),
                self._remembering_refusal("unions"),
            ):
                self._unions = CutUnions(self._family(failing=True), self._plain)
        pairs, times = self._pairs(q, p)
        unions = np.zeros((len(self.components), times))
        for row, chance in self._unions.chances(pairs, times).items():
            unions[row] = chance
        failed = self.probability(q, p)[0]
        shares = np.divide(unions, failed, out=np.full_like(unions, np.nan), where=failed > 0)
        return np.minimum(shares, 1) if self.coherent else shares

    def minimal_cuts(self, q: ArrayLike, most: int, largest: int | None = None) -> Sets:
        """Lists the `most` most probable of those with up to `largest` components."""
        with self._refusing("is too large to find its minimal cuts"):
            return self._sets(self._family(failing=True), q, most, largest)

    def minimal_paths(self, p: ArrayLike, most: int) -> Sets:
        with self._refusing("is too large to find its minimal paths"):
            return self._sets(self._family(failing=False), p, most, None)

    def _family(self, failing: bool) -> dict[int, Diagram]:
        key = "cuts" if failing else "paths"
        with self._remembering_refusal(key):
            if key not in self._families:
                self._families[key] = families.minimal_sets(
                    self._diagrams, self._plain, self._negating, failing
                )
        return self._families[key]

    def _sets(
        self, family: dict[int, Diagram], given: ArrayLike, most: int, largest: int | None
    ) -> Sets:
        chances = np.asarray(given, np.float64).reshape(len(self.components))
        if largest is not None and largest >= len(chances):
            largest = None
        found = {
            tuple(sorted(self.components[row] for row in rows)): math.prod(chances[rows].tolist())
            for rows in most_probable(family, chances, most, largest)
        }
        sets = sorted(found, key=lambda names: (len(names), names))
        return Sets(families.count(family), sets, [float(found[names]) for names in sets])

    def _pairs(self, q: ArrayLike, p: ArrayLike) -> tuple[dict[int, Floats], int]:
        both = np.stack([np.asarray(p, np.float64), np.asarray(q, np.float64)], axis=1)
        if both.ndim != 3 or len(both) != len(self.components):
            raise ValueError("q and p need a row for each component and a column for each time")
        return dict(enumerate(both)), both.shape[2]

    @contextmanager
    def _remembering_refusal(self, work: str) -> Iterator[None]:
        """Finding a limit takes seconds, and a report may ask again and again."""
        if work in self._refusals:
            raise limits.TooLargeError(self._refusals[work])
        try:
            yield
        except limits.TooLargeError as error:
            self._refusals[work] = str(error)
            raise

    @contextmanager
    def _refusing(
        self, what: str, mend: str = "Its probability is not affected."
    ) -> Iterator[None]:
        try:
            yield
        except limits.TooLargeError as error:
            raise ModelError(f"The model {self._name!r} {what}: {error}. {mend}") from None
