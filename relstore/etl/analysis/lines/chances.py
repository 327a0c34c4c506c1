"""The chance that lines run on without a failure, from the present ages of their parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.estimating.edges import edge
from relstore.etl.analysis.estimating.lives import Steady
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present, part_ages
from relstore.etl.analysis.lines.layout import Layout
from relstore.store.records import Node
from relstore.store.vocabulary import name_key
from relstore.systems import laws

# Over a century of running: what has not happened by then never does.
FARTHEST = 1e6
_SCAN = np.concatenate([[0.0], np.geomspace(1, FARTHEST, 121)])
_HALVINGS = 50
_NUDGE = 1.2

Curve = Callable[[Floats], Floats]  # a cumulative hazard


@dataclass(frozen=True, eq=False)
class Piece:
    """One way for an element to fail. Arrays have a value for each line."""

    node: Node | None
    above: tuple[Node, ...]
    curve: Curve | None  # None without an estimate
    upper: Curve | None  # None without a bound
    age: Floats | None = None  # None at a constant rate; if not known, the least that it can be
    unknown: Flags | None = None
    mean: float = np.inf

    @np.errstate(all="ignore")
    def hazard(self, hours: Floats, later: Floats, *, upper: bool = False) -> Floats:
        """What it gathers in `hours` that begin after `later` more."""
        curve = self.upper if upper else self.curve
        if curve is None:
            return np.zeros(len(hours))
        if self.age is None or self.curve is None:
            return curve(hours)
        start = self.age + later
        own = _between(self.curve, start, hours)
        # A part of unknown age fails at least at its average rate.
        own = np.where(self.unknown, np.fmax(own, hours / self.mean), own)  # type: ignore[arg-type]
        if not upper:
            return own
        ratio = curve(start + hours) / self.curve(start + hours)
        return np.fmax(own * np.fmax(ratio, 1), _between(curve, start, hours))


def _between(curve: Curve, start: Floats, hours: Floats) -> Floats:
    gathered = curve(start + hours) - curve(start)
    return np.where(np.isnan(gathered), np.inf, np.maximum(gathered, 0))


class Lines:
    """The lines in service of one type, whose elements fail independently."""

    def __init__(self, layout: Layout, history: History, now: Present) -> None:
        self._structure = layout.structure
        self._zero = np.zeros(int(now.active.sum()))
        made: dict[int | None, Piece] = {}
        self._elements: list[list[Piece]] = []
        for name in layout.structure.components:
            for part in layout.behind[name]:
                if part.subject.subsystem_id not in made:
                    made[part.subject.subsystem_id] = _estimated(part, history, now)
            pieces = [made[part.subject.subsystem_id] for part in layout.behind[name]]
            self._elements.append(pieces or [_written(layout, name, history, now)])
        self._pieces = list(dict.fromkeys(x for each in self._elements for x in each))

    @property
    def unknown_ages(self) -> Floats:
        flags = (x.unknown for x in self._pieces if x.unknown is not None)
        return sum((each.astype(np.float64) for each in flags), self._zero)

    def _hazards(self, hours: Floats | float, later: Floats | float = 0.0) -> dict[Piece, Floats]:
        return {x: x.hazard(self._zero + hours, self._zero + later) for x in self._pieces}

    def _chances(self, hazards: Mapping[Piece, Floats]) -> tuple[Floats, Floats]:
        total = np.array([sum(hazards[x] for x in each) for each in self._elements])
        return -np.expm1(-total), np.exp(-total)

    def _total(self, hazards: Mapping[Piece, Floats]) -> Floats:
        return laws.cumulative_hazard_of(*self._structure.probability(*self._chances(hazards)))

    def chance(self, hours: Floats | float, later: Floats | float = 0.0) -> Floats:
        return np.exp(-self._total(self._hazards(hours, later)))

    @np.errstate(all="ignore")
    def lower(self, hours: float) -> Floats:
        """Each piece is moved to its own bound, and the moves add in squares, as for a new line."""
        if any(x.upper is None for x in self._pieces) or all(
            x.upper == x.curve for x in self._pieces
        ):
            return self._zero + np.nan
        own = self._hazards(hours)
        most = {x: x.hazard(self._zero + hours, self._zero, upper=True) for x in self._pieces}
        total, corner = self._total(own), self._total(most)
        nudged = self._total({x: hazard * _NUDGE for x, hazard in own.items()})
        order = np.fmax(np.nan_to_num(np.log(nudged / total) / np.log(_NUDGE), posinf=1.0), 1.0)
        # Those with no estimate move together, since two of them may back each other up.
        moves = [{x: most[x]} for x in self._pieces if x.curve]
        moves.append({x: most[x] for x in self._pieces if not x.curve})
        root = total ** (1 / order)
        steps = np.array([self._total(own | move) ** (1 / order) - root for move in moves])
        upper = (root + np.sqrt((steps**2).sum(axis=0))) ** order
        return np.exp(-np.where(total > 0, np.fmin(upper, corner), corner))

    def longest(self, limit: float) -> Floats:
        """The longest run from now whose chance is at least `limit`; infinite if any is."""
        far = self._zero + FARTHEST
        found = _crossing(lambda hours: self.chance(hours) < limit, self._zero, far)
        return np.where(self.chance(far) < limit, found, np.inf)

    def until_below(self, hours: float, limit: float) -> Floats:
        """The running hours after which a transfer's chance is first below `limit`."""
        first = np.where(self.chance(hours) < limit, 0, -1)
        if all(x.age is None for x in self._pieces):
            return np.where(first < 0, np.inf, 0.0)
        # A hazard may rise and fall again, so the crossing is bracketed first.
        for step, later in enumerate(_SCAN):
            first = np.where((first < 0) & (self.chance(hours, later) < limit), step, first)
            if (first >= 0).all():
                break
        low, high = _SCAN[np.maximum(first - 1, 0)], _SCAN[np.maximum(first, 0)]
        found = _crossing(lambda later: self.chance(hours, later) < limit, low, high)
        return np.where(first < 0, np.inf, found)

    def if_replaced(self, hours: float) -> dict[str, Floats]:
        """The chance with one subsystem new, and all inside it, for each whose age matters."""
        own, ageing = self._hazards(hours), [x for x in self._pieces if x.age is not None]
        new = {x: x.curve(self._zero + hours) for x in ageing if x.curve}
        found = {}
        # The innermost first, so that a tie goes to the smaller job.
        for piece in sorted(ageing, key=lambda x: -len(x.above)):
            if node := piece.node:
                renewed = {x: new[x] for x in new if x.node == node or node in x.above}
                found[node.name] = np.exp(-self._total(own | renewed))
        return found

    @np.errstate(all="ignore")
    def shares(self, hours: float) -> dict[str, Floats]:
        """Each element's criticality: the share of the risk that would go if it never failed."""
        q, p = self._chances(self._hazards(hours))
        found = self._structure.sensitivity(q, p)
        shares = np.nan_to_num(found.birnbaum * q / found.Q)
        return dict(zip(self._structure.components, shares, strict=True))


def _crossing(below: Callable[[Floats], Flags], low: Floats, high: Floats) -> Floats:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        past = below(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return low


def _ages(part: Studied, history: History, now: Present) -> tuple[Floats, Flags]:
    ages = part_ages(history, part.subject, now)[now.active]
    seen = np.fmax(now.usage - history.first_usage, 0.0)[now.active]
    return np.where(np.isnan(ages), seen, ages), np.isnan(ages)


def _estimated(part: Studied, history: History, now: Present) -> Piece:
    life, node, above = part.estimate.life, part.subject.node, tuple(part.subject.above)
    worst = edge(life, 1) if life else None
    upper = worst.cumulative_hazard if worst else None
    if life is None or not part.estimate.model:
        return Piece(node, above, None, upper)
    if isinstance(life, Steady):
        return Piece(node, above, life.cumulative_hazard, upper)
    age, unknown = _ages(part, history, now)
    return Piece(node, above, life.cumulative_hazard, upper, age, unknown, life.mttf())


def _written(layout: Layout, name: str, history: History, now: Present) -> Piece:
    """It is as old as the subsystem of its name; else as the line, less its scheduled renewals."""
    component = layout.system.components[name]
    law = laws.law_of_life(component.life)
    curve = law.cumulative_hazard
    if layout.constant(name):
        return Piece(None, (), curve, curve)
    for part in layout.studied.values():
        if (node := part.subject.node) and name_key(node.name) == name_key(name):
            age, unknown = _ages(part, history, now)
            return Piece(node, tuple(part.subject.above), curve, curve, age, unknown, law.mean)
    usage = now.usage[now.active]
    unknown, age = np.isnan(usage) | ~history.since_new[now.active], np.nan_to_num(usage)
    if component.renew_every:
        age = laws.cycles(age, component.renew_every)[1]
    own = Node(0, history.type_id, name, None, "", None, None)
    return Piece(own, (), curve, curve, age, unknown, law.mean)
