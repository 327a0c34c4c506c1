"""Four ways to go on with a part that no reduction solves."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np

from relstore.systems.explain import chances, formulas, links
from relstore.systems.explain.chances import Chance
from relstore.systems.explain.reductions import reduce, stuck
from relstore.systems.explain.sheet import Group, Sheet
from relstore.systems.model import Component, Fixed, Gate, Network, Node, System
from relstore.systems.structure import Structure

MOST_KEYS, MOST_SETS = 20, 60

Method = Callable[[Sheet, str], None]


class InapplicableError(Exception):
    """The way does not lead to an answer here. The message says why."""


def finish(sheet: Sheet, method: Method) -> Chance:
    """Reduce to one element, with `method` for each part where the reductions stop."""
    reduce(sheet)
    while sheet.top in sheet.parts:
        method(sheet, stuck(sheet))
        reduce(sheet)
    return sheet.elements[sheet.top]


def repeated(sheet: Sheet, name: str) -> list[str]:
    """The elements that the part uses in several places, the most used first."""
    uses = sheet.uses(name).most_common()
    return [each for each, count in uses if count > 1 and each in sheet.elements]


class KeyElement:
    """Solve the part with one element working and with it failed, and weigh the two."""

    def __init__(self) -> None:
        self._keys = 0

    def __call__(self, sheet: Sheet, name: str) -> None:
        self._keys += 1
        if self._keys > MOST_KEYS:
            raise InapplicableError(f"It would take more than {MOST_KEYS} key elements.")
        key = _key(sheet, name)
        outcomes = []
        for works in (True, False):
            case = sheet.copy(name)
            case.given += ((key, works),)
            case.assume(key, works)
            outcomes.append(finish(case, self))
            sheet.steps += case.steps
        formula = f"P({key})·P({name} | {key} works) + Q({key})·P({name} | {key} has failed)"
        value = chances.weighed(sheet.elements[key], *outcomes)
        sheet.note("key_element", name, (key,), f"the two cases of {key} together", formula, value)


def _key(sheet: Sheet, name: str) -> str:
    if shared := repeated(sheet, name):
        return shared[0]
    network = sheet.parts[name]
    assert isinstance(network, Network)  # a group of independent elements has been reduced
    meeting, ends = links.by_junction(network), (network.source, network.target)
    # The crosspiece: away from both ends, and between junctions that reduce once it is gone.
    return min(
        network.links,
        key=lambda link: (
            sum(at in ends for at in link[:2]),
            sum(len(meeting[at]) for at in link[:2]),
        ),
    )[2]


def minimal_paths(sheet: Sheet, name: str) -> None:
    paths = _minimal(sheet, name, "paths")
    value = chances.parallel([chances.series([sheet.elements[e] for e in path]) for path in paths])
    formula = "1 − " + "·".join(f"(1 − {formulas.all_work(path)})" for path in paths)
    says = f"its minimal paths {_sets(paths)} in parallel, as if independent"
    sheet.note("minimal_paths", name, _members(paths), says, formula, value)


def minimal_cuts(sheet: Sheet, name: str) -> None:
    cuts = _minimal(sheet, name, "cuts")
    value = chances.series([chances.parallel([sheet.elements[e] for e in cut]) for cut in cuts])
    formula = "·".join(f"({formulas.any_works(cut)})" for cut in cuts)
    says = f"its minimal cuts {_sets(cuts)} in series, as if independent"
    sheet.note("minimal_cuts", name, _members(cuts), says, formula, value)


def _sets(sets: list[tuple[str, ...]]) -> str:
    return formulas.listed([f"{{{', '.join(names)}}}" for names in sets])


def _members(sets: list[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(sorted({name for names in sets for name in names}))


def _minimal(sheet: Sheet, name: str, which: str) -> list[tuple[str, ...]]:
    components: dict[str, Component] = {}
    nodes: dict[str, Node] = {}
    for each in sheet.under(name):
        part = sheet.parts.get(each)
        if part is None:
            components[each] = Component(Fixed(0.5, 0.5))
        elif isinstance(part, Group):
            nodes[each] = Gate("at_least", part.inputs, len(part.inputs) - part.needed + 1)
        else:
            nodes[each] = part
    structure = Structure(System(name, name, components, nodes))
    find = structure.minimal_paths if which == "paths" else structure.minimal_cuts
    found = find(np.full(len(structure.components), 0.5), MOST_SETS)
    if found.count > MOST_SETS:
        raise InapplicableError(
            f"{name} has {found.count:,} minimal {which}, and at most {MOST_SETS} are written out."
        )
    return list(found.sets)


def triangle_to_star(sheet: Sheet, name: str) -> None:
    if shared := repeated(sheet, name):
        raise InapplicableError(
            f"It needs independent links, and {shared[0]} is used more than once."
        )
    network = sheet.parts[name]
    assert isinstance(network, Network)
    corners = _triangle(name, network)
    side = {frozenset(link[:2]): link[2] for link in network.links}
    opposite = {at: side[frozenset(corners) - {at}] for at in corners}
    centre = "*" + max(links.by_junction(network), key=len)  # longer than any name in use
    rays = []
    for at in corners:
        far = opposite[at]
        one, other = (opposite[each] for each in reversed(corners) if each != at)
        formula = (
            f"√({_joined(one, other, far)}·{_joined(other, one, far)} / {_joined(far, one, other)})"
        )
        says = f"the ray from {at} of the star that replaces the triangle {one}, {other}, {far}"
        value = chances.ray(*(sheet.elements[each] for each in (one, other, far)))
        rays.append((at, centre, sheet.fresh()))
        sheet.note("delta_star", rays[-1][2], (one, other, far), says, formula, value)
    rest = [link for link in network.links if link[2] not in opposite.values()]
    sheet.parts[name] = replace(network, links=(*rays, *rest))


def _joined(direct: str, one: str, other: str) -> str:
    return f"(P({direct}) + Q({direct})·P({one})·P({other}))"


def _triangle(name: str, network: Network) -> tuple[str, ...]:
    """A triangle whose star leaves two links in series, so the work ends. The source's first."""
    meeting, ends = links.by_junction(network), (network.source, network.target)
    sides = {frozenset(link[:2]) for link in network.links}
    for corners in combinations(sorted(meeting, key=lambda at: at != network.source), 3):
        closed = all(frozenset(pair) in sides for pair in combinations(corners, 2))
        if closed and any(at not in ends and len(meeting[at]) == 3 for at in corners):
            return corners
    raise InapplicableError(f"{name} has no triangle whose star would let it be reduced.")
