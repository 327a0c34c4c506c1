"""Finding the stored record that a file's row stands for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import product
from typing import Any

import numpy as np
from sqlalchemy import select

from relstore.columns import Integers, blocks, take
from relstore.columns.moments import BLANK, Moments
from relstore.store.tables.audit import Sighting
from relstore.store.write.history import History
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.reloading import EarlierLoads
from relstore.store.write.rows import Record, Rows
from relstore.store.write.tables import select_in, table_of
from relstore.store.write.times import former_zones, same_clock

# A time written without an offset moves by up to 26 hours when its fleet's zone changes.
_ZONE_SHIFT = timedelta(days=2)


def seen_before(kind: Kind, ids: Iterable[int]) -> set[tuple[int, int]]:
    """Each of the records with every fingerprint under which a file has brought it."""
    table, wanted = table_of(kind.model), list(ids)
    own = select_in(kind.connection, select(table.c.id, table.c.fingerprint), table.c.id, wanted)
    return set(map(tuple, own)) | _sightings(kind, wanted)


def brought_by(kind: Kind, met: Rows) -> set[int]:
    """The writes that added the rows' records, or first brought them in the rows' forms."""
    table, connection = table_of(kind.model), kind.connection
    adding = select_in(connection, select(table.c.write_id).distinct(), table.c.id, met.ids)
    writes = {row.write_id for row in adding}
    query = select(Sighting.record_id, Sighting.fingerprint, Sighting.write_id).where(
        Sighting.table_name == table.name
    )
    if connection.execute(query.limit(1)).first():
        for ids, prints in zip(blocks(met.ids), blocks(met.prints), strict=True):
            forms = dict(zip(ids, prints, strict=True))
            sightings = select_in(connection, query, Sighting.record_id, forms)
            writes |= {write_id for record, form, write_id in sightings if forms[record] == form}
    return writes


def _sightings(kind: Kind, ids: Iterable[int]) -> set[tuple[int, int]]:
    query = select(Sighting.record_id, Sighting.fingerprint).where(
        Sighting.table_name == kind.model.__tablename__
    )
    if kind.connection.execute(query.limit(1)).first() is None:
        return set()
    return set(map(tuple, select_in(kind.connection, query, Sighting.record_id, ids)))


def _moves_on(attribute: Attribute, stored: Any) -> bool:
    """Whether a flag may change in one record: its "no" was only a default, or a repair ends."""
    return attribute.column == "is_open" or (stored is False and attribute.default is False)


class Unkeyed:
    """Matches the rows that no key has placed. A record stands for one row of a file at most."""

    def __init__(
        self, kind: Kind, rows: Rows, history: History, loads: EarlierLoads, when: str
    ) -> None:
        self._loads = loads
        self._kind, self._rows, self._history, self._when = kind, rows, history, when
        self._units, self._times = rows.values["equipment_id"], Moments.of(rows.values[when])
        timed = (self._times.seconds != BLANK).tobytes()
        self._places = Integers(
            place
            for place, (record_id, unit) in enumerate(zip(rows.ids, self._units, strict=True))
            if record_id is None and unit and timed[place]
        )
        self._free = self._candidates() if self._places else {}

    def _candidates(self) -> dict[int, Any]:
        table = table_of(self._kind.model)
        query = select(table.c.id, table.c.fingerprint, table.c.equipment_id, table.c[self._when])
        refs = self._rows.values.get("ref")
        if refs and all(take(refs, self._places)):
            query = query.where(table.c.ref.is_(None))
        times = self._times.take(self._places)
        first, last = (times[int(end(times.in_utc()))] for end in (np.argmin, np.argmax))
        near = query.where(table.c[self._when].between(first - _ZONE_SHIFT, last + _ZONE_SHIFT))
        units = set(take(self._units, self._places))
        found = select_in(self._kind.connection, near, table.c.equipment_id, units)
        found += select_in(self._kind.connection, query, table.c.id, self._history.earlier)
        taken = set(self._rows.ids)
        return {row[0]: row for row in sorted(found, key=lambda row: row[0]) if row[0] not in taken}

    def match_seen(self) -> list[int]:
        """Give each row a record that was stored from, or matched by, the very same row."""
        if not self._free:
            return []
        sightings = sorted(_sightings(self._kind, self._free))
        forms = Counter(record_id for record_id, _ in sightings)
        owners = defaultdict(list)
        for record_id, fingerprint in [*(row[:2] for row in self._free.values()), *sightings]:
            if record_id not in self._history.misread:
                owners[fingerprint].append(record_id)
        prints = self._rows.prints
        places = [place for place in self._places if prints[place] in owners]
        if sightings:
            # Rows with the fewest choices go first, and take the record with the fewest forms.
            places.sort(key=lambda place: len(owners[prints[place]]))
            for records in owners.values():
                records.sort(key=lambda record_id: -forms[record_id])
        matched = []
        for place in places:
            records = owners[prints[place]]
            while records and records[-1] not in self._free:
                records.pop()
            if found := next((x for x in reversed(records) if self._may_take(place, x)), None):
                self._claim(place, found)
                matched.append(place)
        return matched

    def match_alike(self) -> dict[int, Record]:
        """Give each row a record of the same unit and instant that it does not contradict.

        Returns, for each matched place, the blanks that the row fills.
        """
        if not self._free:
            return {}
        records_at = defaultdict(list)
        for record_id, _, unit, time in self._free.values():
            for spot in self._spots(record_id, unit, time):
                records_at[spot].append(record_id)
        rows_at = defaultdict(list)
        for place in self._places:
            spot = (self._units[place], self._times[place])
            if self._rows.ids[place] is None and spot in records_at:
                rows_at[spot].append(place)
        stored = self._kind.load({x for spot in rows_at for x in records_at[spot]})
        matched: dict[int, Record] = {}
        for spot, places in rows_at.items():
            given = {place: self._rows.record(place) for place in places}
            for place, record_id, fills in self._pairs(given, records_at[spot], stored):
                if place not in matched and record_id in self._free:
                    self._claim(place, record_id)
                    matched[place] = fills
            rivals = [stored[x] for x in records_at[spot] if x in self._free]
            self._warn_of_rivals([place for place in places if place not in matched], rivals)
        return matched | self._match_by_clock(records_at)

    def _match_by_clock(
        self, records_at: dict[tuple[int, datetime], list[int]]
    ) -> dict[int, Record]:
        """Likewise for records that showed the row's local time before their zone changed."""
        places = [place for place in self._places if self._rows.ids[place] is None]
        if not places:
            return {}
        zones = former_zones(self._kind.draft, {self._units[place] for place in places})
        matched: dict[int, Record] = {}
        for place in places:
            unit = self._units[place]
            rivals: list[Record] = []
            for zone, until in zones.get(unit, ()):
                now = self._kind.catalog.zone_of(unit)
                row = {x: same_clock(v, now, zone) for x, v in self._rows.record(place).items()}
                ids = [x for x in records_at.get((unit, row[self._when]), ()) if x in self._free]
                stored = {x: v for x, v in self._kind.load(ids).items() if v["write_id"] < until}
                if pairs := self._pairs({place: row}, list(stored), stored):
                    _, record_id, matched[place] = pairs[0]
                    self._claim(place, record_id)
                    break
                rivals += stored.values()
            else:
                self._warn_of_rivals([place], rivals)
        return matched

    def _warn_of_rivals(self, places: Sequence[int], records: Sequence[Record]) -> None:
        """A row that was edited in the file cannot be told from a new one."""
        live = {x.get("subsystem_id"): x for x in records if not x["voided"]}
        subsystems = self._rows.values.get("subsystem_id")
        for place in places:
            if record := live.get(subsystems and subsystems[place]):
                self._kind.warn_of_rival(self._rows.at[place], record)

    def _spots(self, record_id: int, unit: int, time: datetime) -> Iterable[tuple[int, datetime]]:
        """Where a record is, and where it was before any correction."""
        earlier = self._history.earlier.get(record_id)
        if not earlier:
            return [(unit, time)]
        units = {unit, *map(int, filter(None, earlier.get("equipment_id", ())))}
        times = {time, *map(datetime.fromisoformat, filter(None, earlier.get(self._when, ())))}
        return product(units, times)

    def _pairs(
        self, given: dict[int, Record], ids: Sequence[int], stored: dict[int, Record]
    ) -> list[tuple[int, int, Record]]:
        """Every row and record that could be one: those that share most first, void ones last."""
        pairs = []
        for place, record_id in product(given, ids):
            if not self._may_take(place, record_id):
                continue
            if compared := self._compare(dict(given[place]), stored[record_id]):
                shared, fills = compared
                rank = (-shared, len(fills), stored[record_id]["voided"])
                pairs.append((rank, place, record_id, fills))
        return [pair[1:] for pair in sorted(pairs, key=lambda pair: pair[:3])]

    def _compare(self, given: Record, stored: Record) -> tuple[int, Record] | None:
        """How many values agree, and the blanks to fill; None if any value differs."""
        self._kind.reconcile(stored, given)
        shared, fills = 0, {}
        for attribute in self._kind.attributes:
            column = attribute.column
            value = given.get(column)
            if value is None and attribute.kind == "choice":
                value = attribute.default
            if value is None:
                continue
            if value == stored[column] or self._history.once_had(stored["id"], column, value):
                shared += 1
            elif stored[column] is None or _moves_on(attribute, stored[column]):
                fills[column] = value
            else:
                return None
        return shared, fills

    def _may_take(self, place: int, record_id: int) -> bool:
        return record_id in self._free and self._loads.allows(record_id, self._rows.at[place])

    def _claim(self, place: int, record_id: int) -> None:
        self._rows.ids[place] = record_id
        del self._free[record_id]
