"""What a dynamic model holds that no wire can show, in words."""

from collections.abc import Iterator, Sequence

from relstore.language import local_number, tr, trc
from relstore.reporting.diagram import lettering
from relstore.reporting.diagram.geometry import PAGE_WIDTH, Piece, stack
from relstore.reporting.formatting import Formatter
from relstore.systems.model import Dependency, Gate, Load, System, is_kind, parts_of

_MOST_NAMED, _MOST_HEIGHT = 6, 120.0


def dormancy(system: System, standby: Gate) -> str:
    """How fast the spares age while they wait."""
    seen, waiting = set(), list(standby.inputs[1:] or standby.inputs)
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            waiting += parts_of(system.nodes[name]) if name in system.nodes else ()
    speeds = {system.components[name].dormancy for name in seen if name in system.components}
    if len(speeds) > 1:
        return tr(
            "dormancy {least} to {most}", least=_number(min(speeds)), most=_number(max(speeds))
        )
    speed = min(speeds, default=1)
    if speed in (0, 1):
        return tr("hot standby") if speed else tr("cold standby")
    return tr("dormancy {speed}", speed=_number(speed))


def conditions(system: System) -> list[str]:
    """The blocks and gates that the remarks name, which need not lie under the top."""
    names = [
        node.inputs[0]
        for node in system.nodes.values()
        if isinstance(node, Dependency) or is_kind(node, "seq")
    ]
    names += [load.other for load in system.loads]
    nodes = system.nodes
    return [name for name in dict.fromkeys(names) if name in nodes and parts_of(nodes[name])]


def remarks(system: System) -> list[Piece]:
    """One piece to go under the first figure, or none."""
    sentences = list(_sentences(system))
    lines: list[Piece] = []
    for sentence in sentences:
        line = lettering.paragraph(sentence, lettering.NAME, PAGE_WIDTH)
        if sum(each.height + 1 for each in [*lines, line]) > _MOST_HEIGHT:
            count = Formatter().count(len(sentences) - len(lines))
            rest = tr("Dependencies, orders and loads not listed: {count}.", count=count)
            lines.append(lettering.paragraph(rest, lettering.NAME, PAGE_WIDTH, muted=True))
            break
        lines.append(line)
    return [stack(lines, 1, PAGE_WIDTH)] if lines else []


def _sentences(system: System) -> Iterator[str]:
    for node in system.nodes.values():
        if isinstance(node, Dependency):
            yield _dependency(node)
        elif is_kind(node, "seq") and node.inputs[1:]:
            yield tr("{names} can fail only in that order.", names=_listed(node.inputs))
    yield from map(_load, system.loads)


def _dependency(node: Dependency) -> str:
    words = {
        "trigger": lettering.quoted(node.trigger),
        "names": _listed(node.dependents),
        "chance": _number(node.probability),
    }
    several = len(node.dependents) > 1
    if node.probability < 1:
        if several:
            return tr("When {trigger} fails, so do {names}, with probability {chance}.", **words)
        return tr("When {trigger} fails, so does {names}, with probability {chance}.", **words)
    if several:
        return tr("When {trigger} fails, so do {names}.", **words)
    return tr("When {trigger} fails, so does {names}.", **words)


def _load(load: Load) -> str:
    words = {
        "name": lettering.quoted(load.component),
        "other": lettering.quoted(load.other),
        "factor": _number(load.factor),
    }
    if not load.factor:
        if load.while_down:
            return tr("{name} does not age while {other} is down.", **words)
        return tr("{name} does not age while {other} is up.", **words)
    if load.while_down:
        return tr("{name} ages at {factor} times its usual pace while {other} is down.", **words)
    return tr("{name} ages at {factor} times its usual pace while {other} is up.", **words)


def _number(value: float) -> str:
    return local_number(f"{value:g}")


def _listed(names: Sequence[str]) -> str:
    show, named = Formatter(), [lettering.quoted(name) for name in names[:_MOST_NAMED]]
    if more := len(names) - len(named):
        named.append(trc("diagram", "{count} more", count=show.count(more)))
    return show.listed(named)
