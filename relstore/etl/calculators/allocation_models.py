"""Matching the subsystems of an allocation with the components of a model."""

import math
from dataclasses import replace

from relstore.errors import RelstoreError
from relstore.etl.calculators.allocation_files import Matter
from relstore.life import Model
from relstore.planning.redundancy import Choice, Subsystem
from relstore.planning.redundancy.problem import loss_of
from relstore.spelling import fold, listed, nearest, shown
from relstore.systems.model import Component, Fixed, System
from relstore.systems.reading import ordering
from relstore.systems.structure import Structure


def static_structure(system: System, path: str) -> Structure:
    if reason := ordering(system):
        raise RelstoreError(
            f"{path} depends on the order of failures, through {reason}. Spares are allocated "
            "on a static model: put one component in its place."
        )
    structure = Structure(system)
    if not structure.coherent:
        raise RelstoreError(
            f"{path} has a not or xor gate, so a spare might make it worse. Give a model without."
        )
    return structure


def arranged(
    matter: Matter, system: System, structure: Structure, path: str, mission: float | None
) -> Matter:
    """In the model's order. A component that has no row keeps its own life, and gets no spare."""
    left = {fold(subsystem.name): subsystem for subsystem in matter.subsystems}
    found = {name: left.pop(fold(name), None) for name in structure.components}
    bare = [name for name, subsystem in found.items() if subsystem is None]
    problems = []
    for stray in left.values():
        guess = nearest(stray.name, bare)
        mend = f"Did you mean {shown(guess)}?" if guess else "Add it, or remove its rows."
        problems.append(f"{path} uses no component {shown(stray.name)}. {mend}")
    for name in bare if not problems else ():
        life = _own_life(system.components[name], mission)
        if life is None:
            problems.append(
                f"{matter.source} has nothing for the component {shown(name)} of {path}, whose "
                "own life cannot be used. Give it a row, or a plain life and a --mission."
            )
        else:
            choice = Choice("", life, (0.0,) * len(matter.resources))
            found[name] = Subsystem(name, (choice,), cold=False, max_spares=0)
    if problems:
        raise RelstoreError("\n".join(problems))
    warnings = list(matter.warnings)
    if bare:
        warnings.append(
            f"Not in {matter.source}, so taken with the life in {path}, no cost and no spares: "
            f"{listed([shown(name) for name in bare])}."
        )
    if any(x.repair or x.renew_every for x in map(system.components.__getitem__, found)):
        warnings.append(f"The repairs and renewals in {path} are not counted.")
    subsystems = tuple(subsystem for subsystem in found.values() if subsystem)
    return replace(matter, subsystems=subsystems, warnings=warnings)


def _own_life(component: Component, mission: float | None) -> Model | float | None:
    life = component.life
    if isinstance(life, Fixed):
        small = life.unreliability < 0.5
        return -math.log1p(-life.unreliability) if small else loss_of(life.reliability)
    return life if isinstance(life, Model) and mission is not None else None
