"""What a dynamic model holds that no wire can show, in words."""

from collections.abc import Iterator, Sequence

from relstore.reporting.diagram import lettering
from relstore.reporting.diagram.geometry import PAGE_WIDTH, Piece, stack
from relstore.systems.model import Dependency, Gate, System
from relstore.systems.readers.dynamic import is_kind, parts_of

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
        return f"dormancy {min(speeds):g} to {max(speeds):g}"
    speed = min(speeds, default=1)
    return "cold standby" if speed == 0 else "hot standby" if speed == 1 else f"dormancy {speed:g}"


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
            rest = f"Dependencies, orders and loads not listed: {len(sentences) - len(lines):,}."
            lines.append(lettering.paragraph(rest, lettering.NAME, PAGE_WIDTH, muted=True))
            break
        lines.append(line)
    return [stack(lines, 1, PAGE_WIDTH)] if lines else []


def _sentences(system: System) -> Iterator[str]:
    for node in system.nodes.values():
        if isinstance(node, Dependency):
            verb = "do" if node.dependents[1:] else "does"
            chance = f", with probability {node.probability:g}" if node.probability < 1 else ""
            dependents = _listed(node.dependents)
            yield f"When {_quoted(node.trigger)} fails, so {verb} {dependents}{chance}."
        elif is_kind(node, "seq") and node.inputs[1:]:
            yield f"{_listed(node.inputs)} can fail only in that order."
    for load in system.loads:
        pace = f"ages at {load.factor:g} times its usual pace" if load.factor else "does not age"
        state = "down" if load.while_down else "up"
        yield f"{_quoted(load.component)} {pace} while {_quoted(load.other)} is {state}."


def _quoted(name: str) -> str:
    return f"“{lettering.tidy(name)}”"


def _listed(names: Sequence[str]) -> str:
    *first, last = [_quoted(name) for name in names[:_MOST_NAMED]] + (
        [f"{len(names) - _MOST_NAMED:,} more"] if names[_MOST_NAMED:] else []
    )
    return f"{', '.join(first)} and {last}" if first else last
