"""Divides a system into independent parts, and picks the exact way to solve each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from relstore.systems import carried
from relstore.systems.laws import NEVER_FAILS, Law, Renewed, memoryless, unrenewed
from relstore.systems.model import Gate, System, is_kind
from relstore.systems.parts import Part, Periodic, Series, Single, Static
from relstore.systems.quadrature import BEFORE
from relstore.systems.structure import Structure


def single_points(structure: Structure) -> tuple[str, ...]:
    """The components whose failure alone fails a coherent system."""
    if not structure.coherent or not structure.components:
        return ()
    q = np.zeros((len(structure.components), 1))
    critical = structure.sensitivity(q, 1 - q).birnbaum[:, 0] > 0.5
    return tuple(name for name, alone in zip(structure.components, critical, strict=True) if alone)


def negated(system: System) -> set[str]:
    """The names whose failure can, through a `not` or `xor`, bring the system back up."""
    seen: set[tuple[str, bool]] = set()
    waiting = [(system.top, False)]
    while waiting:
        name, flipped = visit = waiting.pop()
        if visit not in seen and name in system.nodes:
            node = system.nodes[name]
            kind = node.kind if isinstance(node, Gate) else None
            signs = (False, True) if kind == "xor" else (flipped != (kind == "not"),)
            waiting += [(each, sign) for each in node.inputs for sign in signs]
        seen.add(visit)
    return {name for name, flipped in seen if flipped}


def divide(
    system: System, structure: Structure, laws: Mapping[str, Law], singles: Sequence[str]
) -> Part:
    parts = [_single(name, laws[name]) for name in singles]
    rest = {**laws, **dict.fromkeys(singles, NEVER_FAILS)}
    structures = [structure]
    if _periods(list(rest.values())) and len(groups := _independent(system, set(singles))) > 1:
        structures = [_either(system, group) for group in groups]
    parts += [_redundant(each, [rest[name] for name in each.components]) for each in structures]
    return Series(parts)


def _single(name: str, law: Law) -> Part:
    new = Single(name, unrenewed(law))
    return (
        Periodic(new, law.period) if isinstance(law, Renewed) and not memoryless(law.new) else new
    )


def _periods(laws: Sequence[Law]) -> set[float]:
    return {each.period for each in laws if isinstance(each, Renewed)}


def _redundant(structure: Structure, laws: Sequence[Law]) -> Part:
    failing = [each for each in laws if each != NEVER_FAILS]
    if not (periods := _periods(failing)):
        return Static(structure, laws)
    all_renewed = all(isinstance(each, Renewed) for each in failing)
    if all_renewed and len(periods) == 1:
        return Periodic(Static(structure, [unrenewed(each) for each in laws]), *periods)
    if len(failing) > carried.MOST_COMPONENTS:
        cautious = Static(structure, laws)
        cautious.exact_until = min(periods)
        return cautious
    cycle = _common_multiple(periods) if all_renewed else math.inf
    part = carried.Carried(structure, laws, cycle)
    return Periodic(part, cycle, cycle * BEFORE) if part.exact_until == math.inf else part


def _common_multiple(periods: set[float]) -> float:
    written = [Fraction(repr(period)) for period in map(float, periods)]
    above = math.lcm(*(each.numerator for each in written))
    multiple = Fraction(above, math.gcd(*(each.denominator for each in written)))
    return float(multiple) if multiple <= min(written) * carried.MOST_RENEWALS else math.inf


def _independent(system: System, singles: set[str]) -> list[list[str]]:
    """What lies in series at the top, in groups that share only single points of failure."""
    groups: list[tuple[list[str], set[str]]] = []
    for name in _below(system, system.top, series_only=True):
        if name not in singles:
            names, inside = [name], set(_below(system, name)) - singles
            for group in [group for group in groups if group[1] & inside]:
                groups.remove(group)
                names, inside = group[0] + names, group[1] | inside
            groups.append((names, inside))
    return [names for names, _ in groups]


def _below(system: System, top: str, *, series_only: bool = False) -> list[str]:
    """Where a walk down from `top` ends."""
    seen, waiting, ends = {top}, [top], []
    while waiting:
        node = system.nodes.get(name := waiting.pop())
        if node is None or (series_only and not is_kind(node, "or")):
            ends.append(name)
        else:
            waiting += [each for each in dict.fromkeys(node.inputs) if each not in seen]
            seen.update(node.inputs)
    return ends


def _either(system: System, names: list[str]) -> Structure:
    nodes = {**system.nodes, system.top: Gate("or", tuple(names))}
    return Structure(replace(system, nodes=nodes))
