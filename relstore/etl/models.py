"""Attaching a system model to an equipment type."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.spelling import listed, nearest, shown
from relstore.store import attached
from relstore.store.attached import KnownType, ModelFile
from relstore.store.database import Store
from relstore.store.vocabulary import name_key
from relstore.systems.model import Fixed, ModelError, Stored, System
from relstore.systems.readers import parse_model, read_text

_UNIT_WORDS = {
    "km": ("kilometre", "kilometres", "kilometer", "kilometers", "км"),
    "mi": ("mile", "miles"),
    "h": ("hr", "hrs", "hour", "hours", "год", "ч"),
    "cycles": ("cycle",),
    "d": ("day", "days"),
}


def parsed(file: ModelFile) -> System:
    return parse_model(file.text, file.name, file.settings, top=file.top)


def attach(
    store: Store,
    path: str,
    type_name: str,
    settings: Mapping[str, float],
    top: str | None = None,
    *,
    by: str | None = None,
    reason: str | None = None,
) -> tuple[KnownType, int, bool]:
    """The type, its version now in force, and whether that is new. A bad model is not stored."""
    from relstore.systems.reading import static_reading
    from relstore.systems.structure import Structure

    kind = find_type(store, type_name)
    name = Path(path).name.encode(errors="replace").decode()
    file = ModelFile(name, read_text(path), dict(settings), top)
    system = parsed(file)
    check(system, kind.name, kind.unit, kind.subsystems)
    Structure(static_reading(system))
    return kind, *attached.save_version(store, kind.id, file, by, reason)


def find_type(store: Store, name: str) -> KnownType:
    types = {kind.name: kind for kind in attached.known_types(store)}
    for kind in types.values():
        if name_key(kind.name) == name_key(name):
            return kind
    if not types:
        mend = "Load its equipment first: relstore import FILE --kind equipment"
    elif guess := nearest(name, types):
        mend = f"Did you mean {shown(guess)}?"
    else:
        mend = f"The types are {listed([shown(other) for other in types])}."
    raise RelstoreError(f"The store has no equipment type {shown(name)}. {mend}")


def references(system: System) -> Iterator[tuple[str, str]]:
    """Each component that takes a figure from the store, with the subsystem that it names."""
    for name, component in system.components.items():
        for figure in (component.life, component.repair):
            if isinstance(figure, Stored):
                yield name, figure.subsystem


def check(system: System, type_name: str, unit: str | None, subsystems: Mapping[str, int]) -> None:
    """Refuse a model that does not suit the type."""
    keys = set(map(name_key, subsystems))
    for component, wanted in references(system):
        if name_key(wanted) not in keys:
            guess = nearest(wanted, subsystems)
            mend = "Add it with: relstore import FILE --kind subsystems"
            raise ModelError(
                f"The component {shown(component)} takes the subsystem {shown(wanted)}, which "
                f"{shown(type_name)} lacks. {f'Did you mean {shown(guess)}?' if guess else mend}"
            )
    timed = any(
        component.renew_every
        or not isinstance(component.life, Stored | Fixed)
        or not isinstance(component.repair, Stored | None)
        for component in system.components.values()
    )
    if timed and unit and system.unit and name_key(system.unit) not in (unit, *_UNIT_WORDS[unit]):
        raise ModelError(
            f"The model's times are in {shown(system.unit)}, but {shown(type_name)} is counted in "
            f"{unit}. Convert them to that unit, and name it in the file."
        )
