"""The keys of a TOML model that make one component's fate depend on another's."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from relstore.systems.model import Dependency, Load, System, parts_of
from relstore.systems.readers.draft import Draft
from relstore.systems.readers.dynamic import dependency, speed
from relstore.systems.readers.graph import bottom_up
from relstore.systems.readers.messages import Place, shown
from relstore.systems.readers.toml_table import Table, described
from relstore.systems.readers.values import checked_name

DEPENDENCY_KEYS = ("fdep", "pdep", "trigger", "dependents", "probability")
_DORMANCIES = {"cold": 0.0, "hot": 1.0}


def dormancy(table: Table) -> float:
    value, place = table.value("dormancy"), table.at("dormancy")
    if isinstance(value, str) and value not in table.parameters:
        if value.lower() in _DORMANCIES:
            return _DORMANCIES[value.lower()]
        if value.lower() == "warm":
            raise place.error(
                "'warm' does not say how fast a spare ages. Give a number between 0 (cold) "
                "and 1 (hot)."
            )
    return speed(table.number("dormancy"), "dormancy", place)


def read_dependency(table: Table) -> Dependency:
    if "pdep" in table and not isinstance(table.value("pdep"), list):
        chance, names = "pdep", "of"
    elif "fdep" in table:
        chance, names = None, "fdep"
    else:
        chance = "probability" if "pdep" in table or "probability" in table else None
        names = "pdep" if "pdep" in table else "of"
    if "fdep" in table and "probability" in table:
        raise table.place.error("An 'fdep' is certain. Write 'pdep' to give it a probability.")
    if names in table and "trigger" not in table:
        keys, inputs = [names], table.names(names)
    else:
        keys = ["trigger", names if names in table else "dependents"]
        inputs = [table.text("trigger"), *table.names(keys[1])]
    table.allow([*keys, chance] if chance else keys)
    return dependency(inputs, table.number(chance) if chance else 1.0, table.place)


def read_loads(file: Table, draft: Draft) -> None:
    rows = file.entries.get("loads", [])
    if not isinstance(rows, list):
        raise file.at("loads").error(f"This is {described(rows)}. Begin each load with [[loads]].")
    for number, row in enumerate(rows, 1):
        place = Place(file.place.source, f"loads[{number}]")
        if not isinstance(row, dict):
            raise place.error(f"This is {described(row)}. Begin each load with [[loads]].")
        table = replace(file, entries=row, place=place)
        table.allow(("component", "factor", "while_up", "while_down"))
        key = table.one_of(("while_up", "while_down"))
        factor = speed(table.number("factor"), "factor", table.at("factor"))
        load = Load(table.text("component"), factor, table.text(key), key == "while_down")
        draft.loads.append((load, place))


def read_causes(file: Table, draft: Draft) -> None:
    if "causes" in file:
        table = file.table("causes", "[causes]")
        for name in table.entries:
            names = tuple(dict.fromkeys(table.names(checked_name(name, table.place))))
            draft.causes[name] = names, table.at(name)


def with_dormancies(
    system: System, standbys: Mapping[str, float], own: Collection[str], places: Mapping[str, Place]
) -> System:
    """Hands each standby's dormancy down to the components that do not give their `own`."""
    uses = {name: parts_of(node) for name, node in system.nodes.items()}
    order = bottom_up(uses, places)
    repaired = {name for name, each in system.components.items() if each.repair is not None}
    for name in order:
        if not repaired.isdisjoint(uses[name]):
            repaired.add(name)
    # The dormancies that a name could wait at, each with a standby that gives it.
    offers: defaultdict[str, dict[float, str]] = defaultdict(dict)
    nearest: dict[str, float] = {}
    for name in reversed(order):
        for position, part in enumerate(uses[name]):
            if name in standbys or name in nearest:
                nearest[part] = standbys[name] if name in standbys else nearest[name]
            # Two are enough to show a conflict.
            offers[part].update(list(offers[name].items())[:2])
            # A first input waits only after a repair.
            if name in standbys and (position or part in repaired):
                offers[part][standbys[name]] = name
    components = dict(system.components)
    for name, component in system.components.items():
        if name in own or name not in nearest:
            continue
        if len(offers[name]) > 1:
            (one, first), (other, second), *_ = offers[name].items()
            raise places[name].error(
                f"{shown(name)} gets the dormancy {one:g} from {shown(first)} and {other:g} from "
                f"{shown(second)}. Make them equal, or give the component a 'dormancy' of its own."
            )
        components[name] = replace(component, dormancy=next(iter(offers[name]), nearest[name]))
    return replace(system, components=components)
