"""Adding, changing and removing one subsystem, with the type's model kept in step."""

import math
from dataclasses import dataclass, replace

from relstore.errors import RelstoreError
from relstore.etl import log, models, starters
from relstore.etl.importing.fields import require_text
from relstore.sheets import ReadOptions
from relstore.sheets.options import make_request
from relstore.shell import quoted
from relstore.spelling import listed, nearest, shown
from relstore.store import attached
from relstore.store.attached import KnownType
from relstore.store.database import Store
from relstore.store.together import one_transaction
from relstore.store.vocabulary import name_key
from relstore.store.write import subsystem_edits
from relstore.store.write.subsystem_edits import Sheet
from relstore.store.write.subsystems import Subsystems

_HOURS_IN_A_YEAR = 366 * 24


@dataclass(frozen=True, slots=True)
class Listed:
    equipment_type: str
    subsystem: str
    unit: str | None
    mtbf: float | None
    mttr: float | None
    overhaul_life: float | None
    examples: list[str]  # the fields that still hold a template's figure


def mtbf_from_sheet(
    mtbf: str | None,
    per_million_hours: float | None,
    years: float | None,
    yearly: float | None,
    decimal: str | None,
) -> str | None:
    """The MTBF, whichever way a data sheet states it, as text with that decimal mark."""
    if sum(x is not None for x in (mtbf, per_million_hours, years)) > 1:
        raise RelstoreError("Give only one of --mtbf, --per-million-hours and --years.")
    if (years is None) != (yearly is None):
        raise RelstoreError(
            "--years and --hours-a-year go together, because lives count running hours. Give "
            "the use that the data sheet assumes: --hours-a-year 8760 is round the clock."
        )
    for option, number in (("--per-million-hours", per_million_hours), ("--years", years)):
        if number is not None and not 1e-6 <= number < math.inf:
            raise RelstoreError(f"{option} {number:g} is out of range. Give a number above 0.")
    if years and yearly is not None:
        if not 0 < yearly <= _HOURS_IN_A_YEAR:
            raise RelstoreError(f"--hours-a-year {yearly:g} is out of range. A year has 8760.")
        hours = years * yearly
    elif per_million_hours:
        hours = 1e6 / per_million_hours
    else:
        return mtbf
    return f"{hours:.6f} h".replace(".", "," if decimal == "comma" else ".")


def listing(store: Store, type_name: str | None) -> list[Listed]:
    kinds = [models.find_type(store, type_name)] if type_name else attached.known_types(store)
    return [
        Listed(kind.name, x.name, kind.unit, x.mtbf, x.mttr, x.overhaul_life, _examples(kind, x))
        for kind in kinds
        for x in subsystem_edits.sheets_of(store, kind.id)
    ]


def add(
    store: Store, type_name: str | None, name: str, options: ReadOptions, by: str | None
) -> tuple[str, list[str]]:
    """Like `change` and `remove`, returns the type's name and some warnings."""
    with one_transaction(store) as held:
        kind = _type(held, type_name, None)
        if name_key(name) in map(name_key, kind.subsystems):
            raise RelstoreError(
                f"{shown(kind.name)} has {shown(name)} already. "
                f"To change it: relstore subsystem set {quoted(name)}"
            )
        values = _values(options) | {"type": kind.name, "subsystem": name}
        warnings = log.add(held, Subsystems.name, values, options, by).warnings
        if _own_model(held, kind, by, warnings) is not None and not values.get("parent"):
            warnings.append(
                f"{shown(name)} is not in the type's model. Attach a model that has it, or take "
                f"all subsystems in series: {_detach(kind)}"
            )
    return kind.name, warnings


def change(
    store: Store,
    type_name: str | None,
    name: str,
    new_name: str | None,
    options: ReadOptions,
    by: str | None,
    reason: str | None,
) -> tuple[str, list[str]]:
    require_text(new_name, by, reason)
    values, warnings = _values(options), []
    if not values and new_name is None:
        raise RelstoreError("Nothing to change. Give a figure such as --mtbf 8000, or a --name.")
    with one_transaction(store) as held:
        kind = _type(held, type_name, name)
        sheet = _sheet(held, kind, name)
        left = [x for x in _examples(kind, sheet) if x not in values]
        if new_name is not None and new_name != sheet.name:
            warnings += _free_of_model(held, kind, sheet, by)
            # Under another name, nothing could tell that the figure is the template's.
            if "mtbf" in left:
                raise RelstoreError(
                    f"The MTBF of {shown(sheet.name)} is the template's example. Give your own "
                    "with the new name: --mtbf, --per-million-hours or --years."
                )
        if left and ("mtbf" in values or new_name not in (None, sheet.name)):
            values |= dict.fromkeys(left, "")
            warnings.append(f"Cleared the template's example for: {', '.join(left)}.")
        if values:
            sets = replace(options, sets=tuple(f"{x}={text}" for x, text in values.items()))
            address = f"subsystem:{kind.name}/{sheet.name}"
            warnings += log.correct(held, address, sets, by, reason).warnings
        if new_name is not None:
            subsystem_edits.rename(held, sheet.id, new_name, by, reason)
    return kind.name, warnings


def remove(
    store: Store, type_name: str | None, name: str, by: str | None, reason: str | None
) -> tuple[str, list[str]]:
    require_text(by, reason)
    with one_transaction(store) as held:
        kind = _type(held, type_name, name)
        sheet = _sheet(held, kind, name)
        warnings = _free_of_model(held, kind, sheet, by)
        subsystem_edits.remove(held, sheet.id, by, reason)
    return kind.name, warnings


def _values(options: ReadOptions) -> dict[str, str]:
    values = dict(make_request(log.typed_fields(Subsystems), options).sets)
    if values.keys() & {"type", "subsystem"}:
        raise RelstoreError("--set cannot name the type or the subsystem. Use --type or --name.")
    return values


def _type(store: Store, type_name: str | None, subsystem: str | None) -> KnownType:
    """The named type, else the only one, else the only one that has the subsystem."""
    require_text(type_name, subsystem)
    if type_name is not None:
        return models.find_type(store, type_name)
    kinds = attached.known_types(store)
    if not kinds:
        raise RelstoreError(
            "The store has no equipment type yet. Import your equipment, or start from "
            "relstore init --template bunkering"
        )
    having = [x for x in kinds if name_key(subsystem or "") in map(name_key, x.subsystems)]
    if len(kinds := having or kinds) > 1:
        raise RelstoreError(f"Add --type, with one of: {listed([shown(x.name) for x in kinds])}.")
    return kinds[0]


def _sheet(store: Store, kind: KnownType, name: str) -> Sheet:
    for sheet in subsystem_edits.sheets_of(store, kind.id):
        if name_key(sheet.name) == name_key(name):
            return sheet
    guess = nearest(name, kind.subsystems)
    mend = f"Did you mean {shown(guess)}?" if guess else "See: relstore subsystem list"
    raise RelstoreError(f"{shown(kind.name)} has no subsystem {shown(name)}. {mend}")


def _examples(kind: KnownType, sheet: Sheet) -> list[str]:
    figures = starters.example_figures(kind.name, sheet.name)
    return [field for field, example in figures.items() if getattr(sheet, field) == example]


def _own_model(store: Store, kind: KnownType, by: str | None, said: list[str]) -> set[str] | None:
    """The keys of the subsystems that the user's own model names, if the type has one.

    A template's model is detached: it is a series, as a type with no model is.
    """
    with store.reading() as connection:
        version = attached.in_use(connection).get(kind.id)
    if not version or not version.file:
        return None
    if not version.file.top and starters.is_template_model(version.file.text):
        attached.save_version(store, kind.id, None, by, "The template's subsystems were changed")
        said.append("The template's model was detached: all subsystems are now taken in series.")
        return None
    return {name_key(name) for _, name in models.references(models.parsed(version.file))}


def _free_of_model(store: Store, kind: KnownType, sheet: Sheet, by: str | None) -> list[str]:
    said: list[str] = []
    if name_key(sheet.name) in (_own_model(store, kind, by, said) or ()):
        raise RelstoreError(
            f"The model of {shown(kind.name)} names {shown(sheet.name)}. Detach it, make the "
            f"change, and attach a model that suits: {_detach(kind)}"
        )
    return said


def _detach(kind: KnownType) -> str:
    return f"relstore model detach --type {quoted(kind.name)}"
