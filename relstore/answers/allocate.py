"""From a table or a stored type to the problem that `relstore allocate` solves, and its answer."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from relstore.errors import RelstoreError
from relstore.etl.calculators.allocation_files import (
    Asked,
    Matter,
    read_allocation_file,
    resource_named,
)
from relstore.planning.redundancy import Design, Problem, Subsystem
from relstore.sheets import Readable, ReadOptions

if TYPE_CHECKING:
    from relstore.systems.structure import Structure

_MOST_SPARES = 1000
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


class Posed(NamedTuple):
    problem: Problem
    limits: dict[str, float]
    warnings: list[str]


def pose(
    source: Readable,
    options: ReadOptions,
    *,
    standby: str | None,
    mission: float | None,
    target: float | None,
    limits: Sequence[tuple[str, float]],
    max_spares: int,
    mix: bool,
    model: str | None,
    db: str | None,
) -> Posed:
    standby = standby if standby is None else standby.strip().lower()
    _check(standby, mission, target, max_spares)
    asked = Asked(standby, max_spares, mission, [name for name, _ in limits])
    matter, structure = _read(source, options, asked, model, db)
    most: dict[str, float] = {}
    for name, value in limits:
        if most.setdefault(resource_named(name, matter.resources, matter.source), value) != value:
            raise RelstoreError(f"--limit gives {name} twice. Keep one.")
    problem = Problem(matter.subsystems, matter.resources, mission or 1.0, mix, structure)
    return Posed(problem, most, matter.warnings)


def _read(
    source: Readable, options: ReadOptions, asked: Asked, model: str | None, db: str | None
) -> tuple[Matter, "Structure | None"]:
    system = structure = None
    if model is not None:
        from relstore.etl.calculators.allocation_models import arranged, static_structure
        from relstore.systems.readers import read_model

        system = read_model(model)
        structure = static_structure(system, model)
    if not isinstance(source, str) or _names_a_file(source):
        matter = read_allocation_file(source, options, asked)
    else:
        from relstore.etl.calculators.allocation_store import read_stored_type

        used = (
            {x: system.components[x] for x in structure.components}
            if system and structure
            else None
        )
        matter = read_stored_type(db, source, asked, used)
    if model and system and structure:
        matter = arranged(matter, system, structure, model, asked.mission)
    return matter, structure


def _names_a_file(source: str) -> bool:
    path = Path(source)
    try:
        return (
            source == "-" or path.suffix.lower() in _TABLES or (path.exists() and not path.is_dir())
        )
    except OSError:
        return True  # the table's reader says why


def _check(standby: str | None, mission: float | None, target: float | None, spares: int) -> None:
    if standby not in (None, "hot", "cold"):
        raise RelstoreError(f"--standby {standby!r} is not understood. Write hot or cold.")
    if mission is not None and not 1e-30 <= mission <= 1e30:
        raise RelstoreError(f"--mission {mission:g} is out of range. Give a length above 0.")
    if target is not None and not 0 < target < 1:
        raise RelstoreError(
            f"--target {target:g} is out of range. Give one above 0 and below 1, as 0.999."
        )
    if not 0 <= spares <= _MOST_SPARES:
        raise RelstoreError(f"--max-spares {spares} is out of range. Give 0 to {_MOST_SPARES}.")


def results(problem: Problem, design: Design) -> dict[str, Any]:
    fitted = list(zip(problem.subsystems, design.units, design.losses, strict=True))
    found = {
        "reliability": math.exp(-design.loss),
        "unreliability": -math.expm1(-design.loss),
        "optimal": design.optimal,
        "gap": design.gap,
        "totals": dict(design.totals),
        "spares_cost": design.spares_cost,
        "spares": {x.name: sum(units) - 1 for x, units, _ in fitted},
    }
    if has_choices(problem):
        found["choices"] = {x.name: chosen_units(x, units) for x, units, _ in fitted}
    return found


def has_choices(problem: Problem) -> bool:
    return any(choice.name for x in problem.subsystems for choice in x.choices)


def chosen_units(subsystem: Subsystem, units: tuple[int, ...]) -> dict[str, int]:
    return {x.name: n for x, n in zip(subsystem.choices, units, strict=True) if n}
