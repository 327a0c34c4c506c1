"""Series and parallel links in a network. These changes hold whatever the links depend on."""

from dataclasses import replace

from relstore.systems.explain.formulas import listed
from relstore.systems.explain.sheet import Group, Sheet
from relstore.systems.model import Network
from relstore.systems.walks import closure, neighbours

Link = tuple[str, str, str]


def by_junction(network: Network) -> dict[str, list[int]]:
    """The positions of the links that meet at each junction."""
    meeting: dict[str, list[int]] = {}
    for index, (start, end, _) in enumerate(network.links):
        meeting.setdefault(start, []).append(index)
        meeting.setdefault(end, []).append(index)
    return meeting


def simplify(sheet: Sheet, name: str, network: Network) -> bool:
    """Make one change to the network, and say whether there was one to make."""
    reached = closure([network.source], neighbours(link[:2] for link in network.links))
    if network.source == network.target or network.target not in reached:
        sheet.parts[name] = Group(int(network.source != network.target), ())
        return True
    links, ends = network.links, (network.source, network.target)
    inner = {at: met for at, met in by_junction(network).items() if at not in ends}
    dead_ends = {met[0] for met in inner.values() if len(met) == 1}
    if idle := [
        index
        for index, (start, end, _) in enumerate(links)
        if start == end or start not in reached or index in dead_ends
    ]:
        names = tuple(links[index][2] for index in idle)
        sheet.note("dropped", name, names, f"no path from end to end needs {listed(names)} here")
        sheet.parts[name] = replace(network, links=_without(links, idle))
        return True
    for start, end, _ in links:
        alike = [index for index, link in enumerate(links) if {*link[:2]} == {start, end}]
        if len(alike) > 1 or len(links) == 1:
            _merge(sheet, name, network, alike, (start, end), 1)
            return True
    passing = {at: met for at, met in inner.items() if len(met) == 2}
    if not passing:
        return False
    chain = {*next(iter(passing.values()))}
    while longer := [met for met in passing.values() if len(chain.intersection(met)) == 1]:
        chain.update(*longer)
    start, end = (at for index in sorted(chain) for at in links[index][:2] if at not in passing)
    _merge(sheet, name, network, sorted(chain), (start, end), len(chain))
    return True


def _without(links: tuple[Link, ...], gone: list[int]) -> tuple[Link, ...]:
    return tuple(link for index, link in enumerate(links) if index not in gone)


def _merge(
    sheet: Sheet, name: str, network: Network, which: list[int], ends: tuple[str, str], needed: int
) -> None:
    group = Group(needed, tuple(network.links[index][2] for index in which))
    rest = _without(network.links, which)
    if not rest:
        sheet.parts[name] = group
        return
    merged, at = sheet.fresh(), which[0]
    uses = sheet.uses(sheet.top)
    # If it cannot be worked out at once, later steps would use a name that was never introduced.
    if not all(each in sheet.elements and uses[each] == 1 for each in group.inputs):
        how = "parallel" if needed == 1 else "series"
        sheet.note("named", merged, group.inputs, f"stands for {listed(group.inputs)} in {how}")
    sheet.parts[merged] = group
    sheet.parts[name] = replace(network, links=(*rest[:at], (*ends, merged), *rest[at:]))
