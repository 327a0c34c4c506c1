"""Failures with their repairs, and preventive work."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from relstore.columns import places_where, values_in
from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import USAGE
from relstore.phrases import Phrase
from relstore.store.tables.facts import Event
from relstore.store.vocabulary import ACTIONS, CAUSE_GROUPS, KINDS, SEVERITIES
from relstore.store.write import downtime, jobs
from relstore.store.write.kind import Attribute
from relstore.store.write.placeholders import blanked
from relstore.store.write.refs import KindWithRef
from relstore.store.write.rows import Columns, Record, Rows, name_keys
from relstore.store.write.times import instants, local_days, zones_of
from relstore.store.write.units import DETAILS, equipment_ids, subsystem_ids, type_ids_of
from relstore.store.write.usage import convert_meters

_TIMES = ("occurred_at", "repair_started_at", "restored_at")


class Events(KindWithRef):
    name = "events"
    noun = "event"
    model = Event
    attributes = (
        Attribute("ref", "name"),
        Attribute("equipment", "name", "equipment_id", required=True),
        Attribute("subsystem", "name", "subsystem_id"),
        Attribute("kind", "choice", choices=KINDS, default="failure"),
        Attribute("occurred_at", "instant", required=True),
        Attribute("occurred_time", "time", "occurred_at"),
        Attribute("meter", "number", measure=USAGE),
        Attribute("action", "choice", choices=ACTIONS),
        Attribute("repair_started_at", "instant"),
        Attribute("repair_started_time", "time", "repair_started_at"),
        Attribute("restored_at", "instant"),
        Attribute("restored_time", "time", "restored_at"),
        Attribute("downtime", "duration", "restored_at", measure="h"),
        Attribute("open", "flag", "is_open", default=False),
        Attribute("mode"),
        Attribute("cause"),
        Attribute("cause_group", "choice", choices=CAUSE_GROUPS),
        Attribute("severity", "choice", choices=SEVERITIES),
        Attribute("description"),
        Attribute("cost", "money", negative=True),
        Attribute("part", "name", "parts"),
        Attribute("quantity", "number", "parts", negative=True, measure="pcs"),
        Attribute("operation", "text", "operation_ref"),
    )
    for_creation = DETAILS
    when = "occurred_at"
    day = "occurred_on"
    identity = ("equipment", "occurred_at", "subsystem", "kind")
    refinements = ("ref", "occurred_time")
    derived = ("ref_key", "type_id", "occurred_on", "operation_key")
    _fields: frozenset[str] = frozenset()  # those that the batch has
    _at: Sequence[int] = ()
    _quantities: Sequence[Any] = ()
    _costs: Sequence[Any] = ()  # as they were read
    _units: Sequence[Any]  # each row's equipment

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        self._costs = given.get("cost", ())
        super().tidy(given, at)
        if "operation" in given:
            given["operation"] = blanked(self.draft, "operation", given["operation"], at)
        if "subsystem" in given:
            names = {x["key"] for x in self.catalog.subsystems.records.values()}
            given["subsystem"] = blanked(self.draft, "subsystem", given["subsystem"], at, names)
        self._at, self._quantities = at, given.get("quantity", ())
        self._fields = frozenset(given)
        self._units = equipment_ids(self.draft, given, at, "meter")
        convert_meters(self.draft, given, "meter", self._units, at)

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        draft, values, at = self.draft, rows.values, rows.at
        units = values["equipment_id"] = self._units
        self._check_currencies(units, at)
        if "subsystem" in given:
            types = type_ids_of(self.draft, units)
            values["subsystem_id"] = subsystem_ids(
                draft, "subsystem", given["subsystem"], types, at
            )
        zones = zones_of(self.catalog, units)
        earlier: list[Sequence[Any]] = []
        for field in filter(given.__contains__, _TIMES):
            values[field] = instants(draft, field, given[field], zones, at, earlier)
            earlier.append(values[field])
        if "downtime" in given:
            ends = values["restored_at"] if "restored_at" in given else [None] * len(at)
            # A typed correction may leave the start as it is stored.
            starts = values.get("occurred_at") or [
                event["occurred_at"] for event in self.load(filter(None, rows.ids)).values()
            ]
            values["restored_at"] = downtime.restored(draft, given, starts, ends, at)
        if "lines" in given:
            values["parts"] = [jobs.typed_lines(draft, given["lines"][0])]
        elif "part" in given:
            values["parts"] = jobs.lines_of(draft, given, at)
        elif draft.typed and "quantity" in given:
            draft.fault(at[0], "quantity", mark("a quantity of no part"), mark("name the part too"))
        elif any(given.get("quantity", ())):
            cause = "not stored, because no column names the part"
            draft.warn(at[0], "quantity", cause, "name one with --map part=HEADING")
        if "ref" in given:
            values["ref"] = given["ref"]
            values["ref_key"] = name_keys(given["ref"])
            rows = jobs.gather(draft, rows, {x.column: x.field for x in reversed(self.attributes)})
            self.identify(rows)
        return rows

    def _check_currencies(self, units: Sequence[Any], at: Sequence[int]) -> None:
        if not any(hasattr(cost, "currencies") for cost in values_in(self._costs)):
            return
        for index, unit, cost in zip(at, units, self._costs, strict=True):
            # An amount that was written with a sign has the codes that the sign can mean.
            if unit and (codes := getattr(cost, "currencies", None)):
                fleet = self.catalog.equipment.records[unit]["fleet_id"]
                currency = fleet and self.catalog.fleets.records[fleet].get("currency")
                if currency and currency not in codes:
                    cause = Phrase(mark("not in the fleet's currency ({code})"), code=currency)
                    mend = Phrase(
                        mark("nothing is converted, so the number counts as {code}"), code=currency
                    )
                    self.draft.warn(index, "cost", cause, mend)

    def load(self, ids: Iterable[int]) -> dict[int, Record]:
        events = super().load(ids)
        lines = jobs.load_lines(self.connection, events)
        for event_id, event in events.items():
            event["parts"] = lines.get(event_id)
        return events

    def reconcile(self, stored: Record, given: Record) -> None:
        super().reconcile(stored, given)
        if given.get("restored_at") or (stored["restored_at"] and not self.draft.typed):
            reopened = "restored_at" in given and given["restored_at"] is None
            if not reopened and not (self.draft.typed and given.get("is_open")):
                given["is_open"] = False
        if given.get("parts") and stored["parts"]:
            # A job whose cost was cleared by hand still has the costs of its lines.
            free = stored["cost_e4"] is None and given.get("cost_e4") is None
            priced = "cost" in self._fields and not free
            given["parts"] = self._lines(list(stored["parts"]), given["parts"], priced)

    def blanks(self, index: int, row: Record, stored: Record) -> set[str]:
        blanks = super().blanks(index, row, stored)
        if row.get("restored_at"):
            blanks.discard("is_open")
        given, known = ([x.part_id for x in job.get("parts") or ()] for job in (row, stored))
        uncounted = self._quantities and self._quantities[bisect_left(self._at, index)] is None
        if uncounted and len(given) == 1 and given == known:
            blanks.add("parts")
        return blanks

    def _lines(
        self, stored: list[jobs.Line], given: Iterable[jobs.Line], priced: bool
    ) -> tuple[jobs.Line, ...]:
        """The lines of a job keep what the batch has no column for, and their order."""
        before = tuple(stored)
        lines = []
        for line in given:
            if old := next((x for x in stored if x.part_id == line.part_id), None):
                stored.remove(old)
                line = jobs.Line(
                    line.part_id,
                    line.quantity if self._fields & {"quantity", "lines"} else old.quantity,
                    line.cost_e4 if priced else old.cost_e4,
                )
            lines.append(line)
        return before if sorted(lines, key=repr) == sorted(before, key=repr) else tuple(lines)

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        values = rows.values
        units = values["equipment_id"]
        values["type_id"] = type_ids_of(self.draft, units)
        values["occurred_on"] = local_days(values["occurred_at"], zones_of(self.catalog, units))
        if "operation_ref" in values:
            values["operation_key"] = name_keys(values["operation_ref"])
        if stored:
            values["ref_key"] = name_keys(values["ref"])
            self._check_subsystems(rows)
            self.warn_of_moves(rows, stored)
        if "is_open" in values and "restored_at" in values:
            flags, ends = values["is_open"], values["restored_at"]
            ended = [place for place in places_where(bool, flags) if ends[place]]
            if self.draft.typed and ended:
                mend: str = Reworded(
                    "a repair is open only while restored_at is blank",
                    Phrase(
                        mark('a repair is open only while "{field}" is blank'), field="restored_at"
                    ),
                )
                self.draft.fault(
                    rows.at[0],
                    "open",
                    Reworded("the unit is restored", mark("the unit is already back in service")),
                    mend,
                )
            if ended:
                values["is_open"] = flags = list(flags)
                for place in ended:
                    flags[place] = False
        mend = mark("check both times; a date alone means the start of that day")
        self.in_order(rows, "occurred_at", "repair_started_at", mend)
        self.in_order(rows, "occurred_at", "restored_at", mend)
        self.in_order(rows, "repair_started_at", "restored_at", mend)

    def _check_subsystems(self, rows: Rows) -> None:
        """An event that moves to a unit of another type cannot take its subsystem along."""
        known, values = self.catalog.subsystems.records, rows.values
        for index, node, type_id in zip(
            rows.at, values["subsystem_id"], values["type_id"], strict=True
        ):
            if node and type_id and known[node]["type_id"] != type_id:
                cause = Reworded(
                    "of another type than the event's subsystem",
                    mark("this unit is of another type, which has other subsystems"),
                )
                self.draft.fault(index, "equipment", cause, mark("give the subsystem too"))

    def insert(self, columns: Columns) -> None:
        lines = columns.pop("parts", None)
        super().insert(columns)
        if lines:
            jobs.insert_lines(self.connection, columns["id"], lines)

    def update(self, changes: Mapping[int, Record]) -> None:
        super().update(
            {key: {x: new[x] for x in new if x != "parts"} for key, new in changes.items()}
        )
        lines = {key: new["parts"] for key, new in changes.items() if "parts" in new}
        jobs.replace_lines(self.connection, lines)
