"""The named things that rows refer to, with those that a write is about to create."""

import difflib
import re
import unicodedata
from collections.abc import Collection
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.tables.base import Base
from relstore.store.tables.facts import Equipment, EquipmentType, Fleet, Part, Subsystem
from relstore.store.vocabulary import name_key
from relstore.store.write.rows import Record
from relstore.store.write.tables import insert_numbered, select_in, table_of

# Cyrillic and Greek letters whose capitals are drawn as Latin ones are.
_AS_LATIN = str.maketrans("авекмнорстухіјѕαβεζηικμνορτυχ", "abekmhopctyxijsabezhikmnoptyx")
_LEADING_ZEROS = re.compile(r"(?<![0-9.,])0+(?=[0-9])")
_PLURALS = ("s", "es", "и", "і", "ы")
_SUGGESTIONS = 50  # each one scans every name, and a message shows no more


class Names:
    """One table of names. Subsystems are named within a type: their scope."""

    def __init__(
        self, connection: Connection, model: type[Base], *details: str, keys: Collection[str] = ()
    ) -> None:
        """With `keys`, only those names are read, and none may be added."""
        self.model = model
        self._scoped = model is Subsystem
        columns = ("id", "name", "key", *details)
        table = table_of(model)
        self.records: dict[int, Record] = {}
        self._undone: dict[int, Record] = {}
        query = select(table.c.undone_by, *table.c[columns])
        found = (
            select_in(connection, query, table.c.key, keys) if keys else connection.execute(query)
        )
        for undone, *row in found:
            (self._undone if undone else self.records)[row[0]] = dict(
                zip(columns, row, strict=True)
            )
        self._ids = {(self._scope(x), x["key"]): x["id"] for x in self.records.values()}
        self.last_stored = self._last = max([0, *self.records, *self._undone])
        self.created: list[Record] = []
        self._suggested = 0

    def _scope(self, record: Record) -> Any:
        return record["type_id"] if self._scoped else None

    def find(self, name: str, scope: int | None = None) -> int | None:
        return self._ids.get((scope, name_key(name)))

    def record(self, record_id: int) -> Record:
        """Also of an undone import, which the history of another record may still name."""
        return self.records.get(record_id) or self._undone[record_id]

    def name(self, record_id: int) -> str:
        return str(self.record(record_id)["name"])

    def reserve(self, name: str, **details: Any) -> Record:
        """Give a new name its id. Storing the record is left to the caller."""
        self._last += 1
        record = {"id": self._last, "name": " ".join(name.split()), "key": name_key(name)} | details
        self.records[self._last] = record
        self._ids[self._scope(record), record["key"]] = self._last
        return record

    @cached_property
    def _by_look(self) -> dict[tuple[Any, str], str]:
        stored = (x for x in self.records.values() if x["id"] <= self.last_stored)
        return {(self._scope(x), look_of(x["key"])): x["name"] for x in stored}

    def twin(self, record: Record) -> str | None:
        """An earlier name that looks the same as this new one."""
        look = (self._scope(record), look_of(record["key"]))
        earlier = self._by_look.setdefault(look, record["name"])
        return None if earlier == record["name"] else earlier

    @cached_property
    def _by_number(self) -> dict[tuple[Any, str], str]:
        stored = (x for x in self.records.values() if x["id"] <= self.last_stored)
        return {(self._scope(x), _LEADING_ZEROS.sub("", x["key"])): x["name"] for x in stored}

    def twin_but_for_zeros(self, record: Record) -> str | None:
        """An earlier name that differs from this new one only in leading zeros."""
        look = (self._scope(record), _LEADING_ZEROS.sub("", record["key"]))
        earlier = self._by_number.setdefault(look, record["name"])
        return None if earlier == record["name"] else earlier

    def twin_but_for_ending(self, record: Record) -> str | None:
        """An earlier name that differs from this new one only in a plural's ending."""
        for ending in _PLURALS:
            for key in (record["key"] + ending, record["key"].removesuffix(ending)):
                found = self._ids.get((self._scope(record), key))
                if found and found != record["id"] and len(key) > 2:
                    return self.name(found)
        return None

    def suggestion(self, name: str, scope: int | None = None) -> str:
        """A question that offers the nearest name, or nothing."""
        look = look_of(name_key(name))
        if twin := self._by_look.get((scope, look)):
            asked = mark('did you mean "{name}", which looks the same but is in other letters?')
            return Phrase(asked, name=twin)
        self._suggested += 1
        if self._suggested > _SUGGESTIONS:
            return ""
        names = {key: name for (within, key), name in self._by_look.items() if within == scope}
        # Spreadsheets drop leading zeros.
        near = [key for key in names if key.lstrip("0") == look.lstrip("0")]
        near = near or difflib.get_close_matches(look, names, n=1, cutoff=0.5)
        return Phrase(mark('did you mean "{name}"?'), name=names[near[0]]) if near else ""


def look_of(key: str) -> str:
    if key.isascii():
        return key
    signs = {"Pd": "-", "Cf": ""}  # dashes, and marks that take no room
    return "".join(signs.get(unicodedata.category(c), c) for c in key.translate(_AS_LATIN))


class Catalog:
    """Each table is read when it is first needed."""

    def __init__(self, connection: Connection, timezone: str) -> None:
        self._connection = connection
        self.store_zone = ZoneInfo(timezone)

    @cached_property
    def fleets(self) -> Names:
        return Names(self._connection, Fleet, "timezone", "currency")

    @cached_property
    def types(self) -> Names:
        return Names(self._connection, EquipmentType)

    @cached_property
    def parts(self) -> Names:
        return Names(self._connection, Part)

    @cached_property
    def equipment(self) -> Names:
        return self._equipment(())

    def _equipment(self, keys: Collection[str]) -> Names:
        return Names(self._connection, Equipment, "type_id", "fleet_id", "unit", keys=keys)

    def confine(self, tags: Collection[str]) -> None:
        """Read only these units, unless one is unknown: a suggestion needs every name."""
        few = self._equipment(set(map(name_key, tags)))
        if all(map(few.find, tags)):
            self.equipment = few

    @cached_property
    def subsystems(self) -> Names:
        return Names(self._connection, Subsystem, "type_id", "parent_id")

    def zone_of(self, equipment_id: int | None) -> ZoneInfo:
        return self.zone_of_fleet(equipment_id and self.equipment.records[equipment_id]["fleet_id"])

    def zone_of_fleet(self, fleet_id: int | None) -> ZoneInfo:
        name = fleet_id and self.fleets.record(fleet_id).get("timezone")
        return ZoneInfo(name) if name else self.store_zone

    def _growing(self) -> dict[str, Names]:
        order = ("fleets", "types", "parts", "equipment", "subsystems")
        read = {name: getattr(self, name) for name in order if name in vars(self)}
        return {name: names for name, names in read.items() if names.created}

    def created(self) -> dict[str, list[str]]:
        return {
            what: [record["name"] for record in names.created]
            for what, names in self._growing().items()
        }

    def save(self, write_id: int) -> None:
        for names in self._growing().values():
            columns = {key: [x[key] for x in names.created] for key in names.created[0]}
            columns["write_id"] = [write_id] * len(names.created)
            insert_numbered(self._connection, names.model, columns)
