"""The equipment and subsystems that rows name: finding them, and creating them on request."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from sqlalchemy import Connection, select

from relstore.columns import Coded, each, places_where
from relstore.errors import Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.shell import quoted
from relstore.store.tables.audit import Correction
from relstore.store.tables.facts import Event, Reading, Subsystem
from relstore.store.tables.operations import Operation
from relstore.store.vocabulary import CALENDAR_UNIT, KM_PER_UNIT, UNITS, name_key
from relstore.store.write.draft import Draft
from relstore.store.write.kind import Attribute
from relstore.store.write.rows import Columns, Record
from relstore.store.write.tables import select_in
from relstore.store.write.usage import unit_of_meter

_TAGS_LISTED = 10
UNKNOWN_EQUIPMENT, UNKNOWN_SUBSYSTEM = "unknown equipment", "unknown subsystem"
ASK = mark("check the name, or ask an engineer to add it")
_MEASURE_ALIKE = mark('other units of type "{name}" count {unit}: choose the same, or another type')
DETAILS = (
    Attribute("type", "name", "type_id"),
    Attribute("fleet", "name", "fleet_id"),
    Attribute("unit", "choice", choices=UNITS),
)


def has_records(connection: Connection, units: Iterable[int]) -> set[int]:
    """Those of the units that have events, readings or operations."""
    wanted = list(units)
    return {
        row[0]
        for column in (Event.equipment_id, Reading.equipment_id, Operation.equipment_id)
        for row in select_in(connection, select(column).distinct(), column, wanted)
    }


def equipment_ids(
    draft: Draft, given: Columns, at: Sequence[int], meter: str = ""
) -> Sequence[Any]:
    """`meter` is the field whose unit of measure new equipment takes, if it is given no other."""
    names, tags = draft.catalog.equipment, Coded.of(given["equipment"])
    found = {tag: names.find(tag) for tag in tags.values if tag is not None}
    unknown = {tag: name_key(tag) for tag, known in found.items() if known is None}
    places = places_where(unknown.__contains__, tags)
    _forgive_details(draft, {at[place] for place in places})
    if "type" in given:
        _doubt_types(draft, found, Coded.of(zip(tags, given["type"], strict=True)), at)
    if draft.create_missing:
        by_unit = defaultdict(list)
        for place in places:
            by_unit[unknown[tags[place]]].append(place)
        _create(draft, given, at, by_unit.values(), meter)
        found |= {tag: names.find(tag) for tag in unknown}
    else:
        usual = "import the equipment first" + ("" if draft.typed else ", or add --create-missing")
        mends = {tag: _mend(names.suggestion(tag), usual) for tag in unknown}
        for place in places:
            draft.fault(
                at[place],
                "equipment",
                Reworded(UNKNOWN_EQUIPMENT, mark("there is no such unit")),
                mends[tags[place]],
            )
    return each(found.get, tags)


def type_ids_of(draft: Draft, units: Sequence[Any]) -> Sequence[Any]:
    known = draft.catalog.equipment.records
    return each(lambda unit: unit and known[unit]["type_id"], units)


def _mend(suggestion: str, usual: str) -> str:
    return Reworded(f"{suggestion} If not, {usual}" if suggestion else usual, suggestion or ASK)


def _forgive_details(draft: Draft, creating: set[int]) -> None:
    """Details are not used in the rows of known equipment, so they cannot be at fault there."""
    fields = {detail.field for detail in DETAILS}
    for index, field in list(draft.faults):
        if field in fields and index not in creating:
            del draft.faults[index, field]


def _doubt_types(
    draft: Draft, found: Mapping[str, int | None], pairs: Coded, at: Sequence[int]
) -> None:
    """A known tag under another type may be a second machine, whose records would join its own."""
    catalog = draft.catalog
    for place, (tag, type_name) in pairs.firsts():
        if type_name and (unit_id := found.get(tag)):
            type_id = catalog.equipment.records[unit_id]["type_id"]
            if catalog.types.find(type_name) != type_id:
                mend = (
                    f'"{tag}" keeps the type "{catalog.types.name(type_id)}"; if this is another '
                    "machine, undo this import and give it a tag of its own"
                )
                draft.warn(at[place], "type", "not the type of the stored equipment", mend)


def _create(
    draft: Draft, given: Columns, at: Sequence[int], units: Iterable[list[int]], meter: str
) -> None:
    catalog, meters = draft.catalog, given.get(meter)
    created = []
    metered: dict[int, tuple[int, str]] = {}  # by type: a row, and its meter's unit
    for places in units:
        index, tag = at[places[0]], given["equipment"][places[0]]
        type_name, fleet, unit = (_agreed(draft, given, at, places, d.field) for d in DETAILS)
        if type_name is None:
            mend = "give it with --set type=NAME, or in a column"
            # --set would replace the column, and so pool the types that other rows name.
            if any(given.get("type", ())):
                mend = "fill in the type in at least one row of this unit"
            for place in places:
                draft.fault(at[place], "equipment", "new equipment needs a type", mend)
            continue
        new_id = draft.create(
            catalog.equipment,
            tag,
            index,
            "equipment",
            type_id=draft.ids(catalog.types, "type", [type_name], [index])[0],
            fleet_id=draft.ids(catalog.fleets, "fleet", [fleet], [index])[0],
            unit=unit,
        )
        created.append(([at[place] for place in places], catalog.equipment.records[new_id]))
        type_id = catalog.equipment.records[new_id]["type_id"]
        for place in places if meters and type_id not in metered else ():
            if meters and (counts := unit_of_meter(meters[place])):
                metered[type_id] = at[place], counts
                break
    _follow_meters(draft, [record for _, record in created], metered, meter)
    settle_units(draft, created)


def _follow_meters(
    draft: Draft, created: list[Record], metered: dict[int, tuple[int, str]], meter: str
) -> None:
    """A type whose unit of usage nothing else decides counts as its meters do."""
    decided = {x["type_id"] for x in draft.catalog.equipment.records.values() if x["unit"]}
    firsts: dict[str, int] = {}
    for record in created:
        if record["type_id"] in metered and record["type_id"] not in decided:
            index, record["unit"] = metered[record["type_id"]]
            firsts.setdefault(record["unit"], index)
    for unit, index in firsts.items():
        cause = f"the new equipment counts its usage in {unit}, as this column does"
        draft.warn(index, meter, cause, "to count days instead, undo this and add --set unit=d")


def _agreed(draft: Draft, given: Columns, at: Sequence[int], places: list[int], field: str) -> Any:
    """The one value that the rows of a new unit give for a detail."""
    if field not in given:
        return None
    values = list(filter(None, dict.fromkeys(map(given[field].__getitem__, places))))
    if len(set(map(name_key, values))) > 1:
        for place in places:
            mend = "give every row of one unit the same value"
            draft.fault(at[place], field, "differs between the rows of new equipment", mend)
    return values[0] if values else None


def settle_units(draft: Draft, written: Sequence[tuple[list[int], Record]]) -> None:
    """Fill in each blank `unit` from the type, and refuse one that the type cannot pool.

    `written` pairs the indices of rows with the equipment that they add or change.
    """
    ids = {record["id"] for _, record in written}
    names = draft.catalog.equipment
    kept: dict[int, Counter[str]] = defaultdict(Counter)
    tags: dict[tuple[int, str], list[str]] = defaultdict(list)
    for record in names.records.values():
        if record["id"] not in ids and record["id"] <= names.last_stored:
            kept[record["type_id"]][record["unit"]] += 1
            tags[record["type_id"], record["unit"]].append(record["name"])
    stated: dict[int, Counter[str]] = defaultdict(Counter)
    for _, record in written:
        if record["unit"]:
            stated[record["type_id"]][record["unit"]] += 1
            if record["id"]:
                tags[record["type_id"], record["unit"]].append(names.name(record["id"]))
    for indices, record in written:
        counts = kept[record["type_id"]] or stated[record["type_id"]]
        usual = counts.most_common(1)[0][0] if counts else CALENDAR_UNIT
        unit = record["unit"] = record["unit"] or usual
        if record["type_id"] and unit != usual and not {unit, usual} <= KM_PER_UNIT.keys():
            type_name = draft.catalog.types.name(record["type_id"])
            others = tags[record["type_id"], usual]
            listed = ", ".join(f'"{tag}"' for tag in others[:_TAGS_LISTED])
            if len(others) > _TAGS_LISTED:
                listed += f" and {len(others) - _TAGS_LISTED} more"
            cause = mark("within a type only km and mi can mix")
            mend = Reworded(
                f'other equipment of type "{type_name}" is counted in {usual} ({listed}), '
                f"this in {unit}: give all of it one unit in one file, or give this another type",
                Phrase(_MEASURE_ALIKE, name=type_name, unit=usual),
            )
            for index in indices:
                draft.fault(index, "unit", cause, mend)


def _renamed(draft: Draft) -> dict[tuple[int, str], str]:
    """The present names of subsystems, by type and the key of a former name."""
    nodes = draft.catalog.subsystems.records
    query = select(Correction.record_id, Correction.old_value).filter_by(
        table_name=Subsystem.__tablename__, field="name"
    )
    return {
        (nodes[node_id]["type_id"], name_key(former)): nodes[node_id]["name"]
        for node_id, former in draft.connection.execute(query.order_by(Correction.id))
        if former and node_id in nodes
    }


def subsystem_ids(
    draft: Draft, field: str, column: Sequence[Any], type_ids: Sequence[Any], at: Sequence[int]
) -> Sequence[Any]:
    names = draft.catalog.subsystems
    found: dict[tuple[Any, Any], int | None] = {}
    mends: dict[tuple[Any, Any], str] = {}
    pairs = Coded.of(zip(column, type_ids, strict=True))
    renamed = cache(partial(_renamed, draft))
    for place, pair in pairs.firsts():
        name, type_id = pair
        found[pair] = None if None in pair else names.find(name, type_id)
        if found[pair] is None and None not in pair:
            if draft.create_missing:
                details = {"type_id": type_id, "parent_id": None}
                found[pair] = draft.create(names, name, at[place], field, **details)
                if now := renamed().get((type_id, name_key(name))):
                    option = quoted(f"{field}:{name}={now}")
                    mend = f"to keep them as one, undo this import and add --value {option}"
                    cause = f'a former name of "{now}", now created as a subsystem of its own'
                    draft.warn(at[place], field, cause, mend)
            else:
                usual = (
                    f'import it as a subsystem of "{draft.catalog.types.name(type_id)}": '
                    "list it in a file with the columns type and subsystem, "
                    "and run `relstore import FILE --kind subsystems`"
                )
                usual += "" if draft.typed else ", or add --create-missing"
                mends[pair] = _mend(names.suggestion(name, type_id), usual)
    for place in places_where(mends.__contains__, pairs):
        draft.fault(
            at[place],
            field,
            Reworded(UNKNOWN_SUBSYSTEM, mark("this type of equipment has no such subsystem")),
            mends[pairs[place]],
        )
    return each(found.__getitem__, pairs)
