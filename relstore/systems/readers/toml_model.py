"""Our own format: components, blocks that say what works, and gates that say what has failed."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from relstore.systems.model import GateKind, Network, Node, System, is_kind
from relstore.systems.readers.draft import Draft, gate
from relstore.systems.readers.messages import Place
from relstore.systems.readers.toml_dynamic import (
    DEPENDENCY_KEYS,
    dormancy,
    read_causes,
    read_dependency,
    read_loads,
    with_dormancies,
)
from relstore.systems.readers.toml_lives import component
from relstore.systems.readers.toml_table import Table, as_name, as_number, load
from relstore.systems.readers.values import checked_name, checked_settings

# Each kind, with the keys that go with it.
_BLOCKS = {
    "series": (),
    "parallel": (),
    "at_least": ("of",),
    "standby": ("dormancy",),
    "network": ("source", "target"),
}
_GATES: dict[GateKind, tuple[str, ...]] = {
    "or": (),
    "and": (),
    "at_least": ("of",),
    "not": (),
    "xor": (),
    "standby": ("dormancy",),
    "pand": (),
    "por": (),
    "seq": (),
}
_HEADER = re.compile(
    r"""^[ \t]*+\[ *+(?:blocks|gates) *+\. *+(?:"(.*?)"|'(.*?)'|([\w-]++))""", re.MULTILINE
)


def parse_toml(text: str, source: str, settings: Mapping[str, float], top: str | None) -> System:
    file = load(text, source)
    file.allow(
        ("name", "unit", "top", "parameters", "components", "blocks", "gates", "loads", "causes")
    )
    parameters = _parameters(file)
    parameters |= checked_settings(settings, parameters, source)
    file = replace(file, parameters=parameters)
    draft = Draft(source)
    own: set[str] = set()
    standbys: dict[str, float] = {}
    for name, table in file.named_tables("components"):
        draft.declare(name, table.place)
        draft.components[name] = component(table)
        if "dormancy" in table:
            own.add(name)
    for name, section, table in _in_file_order(file, text):
        draft.declare(name, table.place)
        draft.nodes[name] = _block(table) if section == "blocks" else _gate(table)
        if is_kind(draft.nodes[name], "standby"):
            standbys[name] = dormancy(table) if "dormancy" in table else 0.0
    read_loads(file, draft)
    read_causes(file, draft)
    if top is None and "top" in file:
        top = file.text("top")
    name = file.text("name") if "name" in file else Path(source).stem
    system = draft.finish(name, top, file.text("unit") if "unit" in file else None, parameters)
    return with_dormancies(system, standbys, own, draft.places) if standbys else system


def _in_file_order(file: Table, text: str) -> list[tuple[str, str, Table]]:
    """Order settles who gets a shared spare, and tomllib parts the blocks from the gates."""
    sections = [key for key in file.entries if key in ("blocks", "gates")]
    tables = [(name, key, table) for key in sections for name, table in file.named_tables(key)]
    headers = {"".join(found.groups("")): found.start() for found in _HEADER.finditer(text)}
    if all(name in headers for name, _, _ in tables):
        tables.sort(key=lambda each: headers[each[0]])
    return tables


def _parameters(file: Table) -> dict[str, float]:
    if "parameters" not in file:
        return {}
    table = file.table("parameters", "[parameters]")
    return {
        checked_name(name, table.place): as_number(value, table.at(name))
        for name, value in table.entries.items()
    }


def _block(table: Table) -> Node:
    gates = (*_GATES, "fdep", "pdep")
    if misplaced := next((key for key in gates if key in table and key not in _BLOCKS), None):
        raise table.place.error(
            f"{misplaced!r} makes a gate, which says when something has failed. "
            "Move it to [gates.NAME], or use 'series' or 'parallel'."
        )
    table.allow((*_BLOCKS, "of", "dormancy", "source", "target"))
    kind = table.one_of(tuple(_BLOCKS))
    table.allow((kind, *_BLOCKS[kind]))
    if kind == "network":
        return _network(table)
    if kind == "at_least":
        working = gate("at_least", table.names("of"), table.place, table.number(kind))
        # k of n work until n - k + 1 have failed.
        return replace(working, k=len(working.inputs) - working.k + 1, block=True)
    if kind == "standby":
        return replace(gate("standby", table.names(kind), table.place), block=True)
    failure = gate("or" if kind == "series" else "and", table.names(kind), table.place)
    return replace(failure, block=True)


def _gate(table: Table) -> Node:
    if misplaced := next((key for key in _BLOCKS if key in table and key not in _GATES), None):
        raise table.place.error(
            f"{misplaced!r} makes a block, which says when something works. "
            "Move it to [blocks.NAME], or use 'or' or 'and'."
        )
    table.allow((*_GATES, "of", "dormancy", *DEPENDENCY_KEYS))
    if any(key in table for key in DEPENDENCY_KEYS) and not any(key in table for key in _GATES):
        return read_dependency(table)
    table.one_of(tuple(_GATES))
    kind = next(each for each in _GATES if each in table)
    table.allow((kind, *_GATES[kind]))
    if kind == "at_least":
        return gate(kind, table.names("of"), table.place, table.number(kind))
    if kind == "not" and isinstance(table.value(kind), str):
        return gate(kind, [table.text(kind)], table.place)
    return gate(kind, table.names(kind), table.place)


def _network(table: Table) -> Network:
    rows, place = table.value("network"), table.at("network")
    if not isinstance(rows, list) or not rows:
        raise place.error('There are no links. Give a list of them, as in [["in", "out", "a"]].')
    links = []
    for number, row in enumerate(rows, 1):
        here = Place(place.source, f"{place.within}, link {number}")
        if not isinstance(row, list) or len(row) != 3:
            raise here.error('This is not a link. Give three names: ["from", "to", "component"].')
        links.append((_junction(row[0], here), _junction(row[1], here), as_name(row[2], here)))
    source, target = (_junction(table.value(key), table.at(key)) for key in ("source", "target"))
    return Network(tuple(links), source, target)


def _junction(value: object, place: Place) -> str:
    numbered = type(value) is int and value.bit_length() < 64
    return str(value) if numbered else as_name(value, place)
