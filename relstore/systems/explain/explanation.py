"""The whole explanation: the reductions, and each further way beside the exact value."""

from dataclasses import dataclass, field, replace

from relstore.systems.explain import ways
from relstore.systems.explain.chances import Array, Chance, difference
from relstore.systems.explain.formulas import listed
from relstore.systems.explain.reductions import reduce, stuck
from relstore.systems.explain.sheet import Sheet, Step, sheet_of
from relstore.systems.model import System, is_dynamic
from relstore.systems.reading import under
from relstore.systems.structure import Structure

MOST_COMPONENTS, MOST_NODES, MOST_INPUTS = 60, 100, 300
_DYNAMIC = (
    "This system is not worked by hand: it is dynamic, and the reductions and bounds assume that "
    "its components fail independently, in any order."
)


@dataclass(frozen=True)
class Way:
    """The whole system's reliability by one way, and its excess over the exact value."""

    steps: tuple[Step, ...]
    value: Chance
    error: Array


@dataclass(frozen=True)
class Explanation:
    exact: Chance
    note: str  # where the reductions end, or why there are none
    components: dict[str, Chance] = field(default_factory=dict)
    steps: tuple[Step, ...] = ()
    # By key_element, path_bound, cut_bound and delta_star: the way, or why it does not apply.
    ways: dict[str, Way | str] = field(default_factory=dict)


def explain(system: System, structure: Structure, q: Array, p: Array) -> Explanation:
    """`q` and `p` have a row for each of `structure.components`, and a column for each time."""
    failed, working = structure.probability(q, p)
    exact = Chance(working, failed)
    in_use = under(system, [system.top])
    nodes = [name for name in system.nodes if name in in_use]
    if refusal := _refusal(system, structure, nodes):
        return Explanation(exact, refusal)
    components = {name: Chance(p[row], q[row]) for row, name in enumerate(structure.components)}
    sheet = sheet_of(system, nodes, components)
    reduce(sheet)
    solved = Explanation(exact, "", components, tuple(sheet.steps))
    if sheet.top not in sheet.parts:
        return replace(solved, note="Nothing is left to reduce, and this value is exact.")
    methods: dict[str, ways.Method] = {
        "key_element": ways.KeyElement(),
        "path_bound": ways.minimal_paths,
        "cut_bound": ways.minimal_cuts,
        "delta_star": ways.triangle_to_star,
    }
    found = {name: _way(sheet.copy(sheet.top), method, exact) for name, method in methods.items()}
    return replace(solved, note=_obstacle(sheet), ways=found)


def dynamic_refusal(system: System) -> str | None:
    """Why a model with spares, orders, dependencies or loads has no explanation."""
    return _DYNAMIC if system.loads or any(map(is_dynamic, system.nodes.values())) else None


def _refusal(system: System, structure: Structure, nodes: list[str]) -> str | None:
    if refusal := dynamic_refusal(system):
        return refusal
    if not structure.coherent:
        return (
            "This system is not worked by hand: with a not or xor gate it is not coherent, and "
            "the reductions and bounds assume that a failure never helps."
        )
    if not structure.components:
        return "No component bears on this system, so there is nothing to work out."
    for count, most, what in (
        (len(structure.components), MOST_COMPONENTS, "components"),
        (len(nodes), MOST_NODES, "blocks and gates"),
        (sum(len(system.nodes[name].inputs) for name in nodes), MOST_INPUTS, "inputs and links"),
    ):
        if count > most:
            return (
                f"This system is too large to work by hand: it has {count:,} {what}, and the "
                f"limit is {most}."
            )
    return None


def _obstacle(sheet: Sheet) -> str:
    name = stuck(sheet)
    if shared := ways.repeated(sheet, name):
        return (
            f"The reductions stop at {name}. It uses {listed(shared)} in several places, so its "
            "parts are not independent."
        )
    return (
        f"The reductions stop at {name}. No two of its links, "
        f"{listed(sheet.parts[name].inputs)}, are in series or in parallel."
    )


def _way(sheet: Sheet, method: ways.Method, exact: Chance) -> Way | str:
    try:
        value = ways.finish(sheet, method)
    except ways.InapplicableError as reason:
        return str(reason)
    return Way(tuple(sheet.steps), value, difference(value, exact))
