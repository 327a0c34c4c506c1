"""Later work that rests on an import, and so stands in the way of undoing it."""

from collections import defaultdict
from typing import Any

from sqlalchemy import ColumnElement, Table, exists, func, or_, select

from relstore.errors import RelstoreError
from relstore.shell import quoted
from relstore.store.tables.audit import Correction, Import, Overlap, Sighting
from relstore.store.tables.base import Base
from relstore.store.tables.facts import EquipmentType, Event, Part, PartLine
from relstore.store.tables.stock import StockMove
from relstore.store.tables.systems import SystemModel
from relstore.store.tables.undone import UNDONE
from relstore.store.write.draft import Draft
from relstore.store.write.kinds import TYPED_KINDS
from relstore.store.write.tables import select_in, table_of

_TABLES = Base.metadata.tables
DATED = [_TABLES[name] for name in UNDONE if name != PartLine.__tablename__]
# The columns by which one fact names another, with the table and the noun of that other.
NAMING = {
    "equipment_id": ("equipment", "unit"),
    "subsystem_id": ("subsystems", "subsystem"),
    "parent_id": ("subsystems", "subsystem"),
    "type_id": ("equipment_types", "type"),
    "fleet_id": ("fleets", "fleet"),
    "part_id": ("parts", "part"),
}
NAMED = [_TABLES[name] for name in dict(NAMING.values())]
_TIMES = (
    *("occurred_at", "repair_started_at", "restored_at"),
    *("read_at", "started_at", "ended_at", "inspected_at"),
)
_LISTED = 10


class Obstacles:
    """Gathers what is in the way, to refuse with all of it at once."""

    def __init__(self, draft: Draft, number: int) -> None:
        self._draft, self._connection, self._number = draft, draft.connection, number
        later = select(Import.write_id, Import.file).where(
            Import.write_id > number, Import.undone_by.is_(None)
        )
        self._files = dict(self._connection.execute(later).all())
        self._imports: dict[int, str] = {}
        self._by_hand: dict[tuple[str, int], tuple[str, str]] = {}
        self._others: list[str] = []
        # Void records, entered by hand, that name something which the import created.
        self.strays: dict[str, set[int]] = defaultdict(set)
        # Corrections by hand that cancel each other, of values which the import set.
        self.cancelled: list[int] = []

    def look(self) -> None:
        for table in (*DATED, *NAMED):
            self._corrections(table)
            self._mentions(table)
            self._sightings(table)
        overlapping = select(Overlap.write_id).where(Overlap.earlier_id == self._number)
        for write_id in self._connection.scalars(overlapping):
            if write_id in self._files:
                self._imports.setdefault(write_id, "has some of the same rows")
        self._models()

    def _made(self, table: Table) -> Any:
        return select(table.c.id).where(table.c.write_id == self._number).correlate(None)

    def _corrections(self, table: Table) -> None:
        own = table_of(Correction).alias()
        same_value = exists().where(
            own.c.table_name == table.name,
            own.c.record_id == Correction.record_id,
            own.c.field == Correction.field,
            own.c.write_id == self._number,
        )
        added = table.c.write_id == self._number
        query = (
            select(table_of(Correction), added.label("added"), _void(table).label("void"))
            .join(table, table.c.id == Correction.record_id)
            .where(Correction.table_name == table.name, Correction.write_id > self._number)
            .where(~Correction.undone, or_(added, same_value))
        )
        if table in NAMED:  # what was removed cannot be corrected back, and need not be
            query = query.where(table.c.undone_by.is_(None))
        chains = defaultdict(list)
        for row in self._connection.execute(query.order_by(Correction.id)):
            if row.write_id in self._files:
                self._imports.setdefault(row.write_id, "changed some of its records")
            else:
                chains[row.record_id, row.field].append(row)
        for (record, field), rows in chains.items():
            first = rows[0]
            if first.old_value == rows[-1].new_value or (first.added and first.void):
                self.cancelled += [row.id for row in rows]
            else:
                mend = "put the earlier value back with `relstore log correct {0}`"
                if first.added and table in DATED:
                    mend = "void it with `relstore log void {0}`, or " + mend
                cause = f"was corrected by hand in {self._field(table, field)}"
                self._by_hand.setdefault((table.name, record), (cause, mend))

    def _sightings(self, table: Table) -> None:
        """A later row that agreed with a value changed nothing, but would have set it."""
        changed = Sighting.record_id.in_(
            select(Correction.record_id).where(
                Correction.table_name == table.name, Correction.write_id == self._number
            )
        )
        if table is table_of(Part):
            counted = select(StockMove.part_id).where(StockMove.write_id == self._number)
            changed = or_(changed, Sighting.record_id.in_(counted))  # type: ignore[assignment]
        query = select(Sighting.write_id).where(
            Sighting.table_name == table.name, Sighting.write_id > self._number, changed
        )
        for write_id in self._connection.scalars(query.distinct()):
            self._imports.setdefault(write_id, "has some of the same records")

    def _mentions(self, table: Table) -> None:
        for column in naming_columns(table):
            named, noun = NAMING[column]
            if self._connection.execute(self._made(_TABLES[named]).limit(1)).first():
                naming = table.c[column].in_(self._made(_TABLES[named]))
                self._named(table, column, naming, noun)
        if table is table_of(Event):
            jobs = select(PartLine.event_id).where(PartLine.part_id.in_(self._made(table_of(Part))))
            self._named(table, "parts", table.c.id.in_(jobs), "part")

    def _named(self, table: Table, field: str, naming: ColumnElement[bool], noun: str) -> None:
        cause = f"names a {noun} that import {self._number} created"
        for record, made, setter, void in self._set_later(table, (field,), naming):
            if setter in self._files:
                self._imports.setdefault(setter, cause)
            elif void and made > self._number and made not in self._files:
                self.strays[table.name].add(record)
            else:
                mend = f"give it another {noun} with `relstore log correct {{0}}`"
                if table in DATED and made == setter:
                    mend = "void it with `relstore log void {0}`, or " + mend
                self._by_hand.setdefault((table.name, record), (cause, mend))

    def _set_later(self, table: Table, fields: tuple[str, ...], chosen: Any) -> Any:
        """Records of other writes whose fields were last set after the import, and by whom."""
        corrected = select(func.max(Correction.write_id)).where(
            Correction.table_name == table.name,
            Correction.record_id == table.c.id,
            Correction.field.in_(fields),
            ~Correction.undone,
        )
        setter = func.coalesce(corrected.scalar_subquery(), table.c.write_id)
        query = select(table.c.id, table.c.write_id, setter, _void(table)).where(
            table.c.write_id != self._number, chosen, setter > self._number
        )
        if table in NAMED:
            query = query.where(table.c.undone_by.is_(None))
        return self._connection.execute(query)

    def _models(self) -> None:
        query = (
            select(EquipmentType.name, SystemModel.text.is_not(None))
            .join(SystemModel, SystemModel.type_id == EquipmentType.id)
            .where(EquipmentType.write_id == self._number)
        )
        latest = dict(self._connection.execute(query.order_by(SystemModel.version)).all())
        self._others += [
            f'the type "{name}", which it created, has a system model: '
            f"detach it with `relstore model detach --type {quoted(name)}`"
            for name, attached in latest.items()
            if attached
        ]

    def look_at_zones(self, units: list[int]) -> None:
        """These units go back to another zone, in which later times would have been read."""
        cause = f"has times that were read in the zone that import {self._number} set"
        for table in DATED:
            for unit in units if "equipment_id" in table.c else ():
                its = table.c.equipment_id == unit
                for record, made, setter, void in self._set_later(table, _TIMES, its):
                    if setter in self._files:
                        self._imports.setdefault(setter, cause)
                    elif not void and not self._as_before(table, record, made):
                        mend = "void it with `relstore log void {0}`, and enter it again afterwards"
                        self._by_hand.setdefault((table.name, record), (cause, mend))

    def _as_before(self, table: Table, record: int, made: int) -> bool:
        """Whether an older record's times were corrected, and then put back."""
        query = select(Correction.field, Correction.old_value, Correction.new_value).where(
            Correction.table_name == table.name,
            Correction.record_id == record,
            Correction.field.in_(_TIMES),
            Correction.write_id > self._number,
            ~Correction.undone,
        )
        rows = self._connection.execute(query.order_by(Correction.id)).all()
        before = {x.field: x.old_value for x in reversed(rows)}
        return made < self._number and before == {x.field: x.new_value for x in rows}

    def look_at_types(self, units: list[int]) -> None:
        """These units go back to another type, which lacks the subsystems of this one."""
        cause = f"names a subsystem of the type that import {self._number} gave its unit"
        for table in DATED:
            if "subsystem_id" not in table.c:
                continue
            query = select(table.c.id, table.c.write_id, table.c.voided).where(
                table.c.subsystem_id.is_not(None)
            )
            for record, made, void in select_in(
                self._connection, query, table.c.equipment_id, units
            ):
                if made in self._files:
                    self._imports.setdefault(made, cause)
                elif void and made > self._number:
                    self.strays[table.name].add(record)
                else:
                    mend = "clear its subsystem with `relstore log correct {0}`"
                    if made > self._number:
                        mend = "void it with `relstore log void {0}`"
                    self._by_hand.setdefault((table.name, record), (cause, mend))

    def refuse_if_any(self) -> None:
        lines = [
            f"import {x} ({self._files[x]}) {cause}: first run `relstore imports undo {x}`"
            for x, cause in sorted(self._imports.items(), reverse=True)
        ]
        for (table, record), (cause, mend) in list(self._by_hand.items())[:_LISTED]:
            address, ref = self._address(table, record)
            label = f'{address} ("{ref}")' if ref else address
            lines.append(f"{label} {cause}: {mend.format(quoted(address))}")
        if len(self._by_hand) > _LISTED:
            lines.append(f"and {len(self._by_hand) - _LISTED:,} more with work by hand")
        if lines := lines + self._others:
            raise refusal(self._number, lines)

    def _address(self, table: str, record: int) -> tuple[str, str | None]:
        kinds = (x(self._draft) for x in TYPED_KINDS.values() if x.model.__tablename__ == table)
        return next(
            (kind.address(x), x.get("ref")) for kind in kinds for x in kind.load([record]).values()
        )

    @staticmethod
    def _field(table: Table, column: str) -> str:
        kinds = (x for x in TYPED_KINDS.values() if x.model.__tablename__ == table.name)
        return next(
            (x.field for kind in kinds for x in kind.attributes if x.column == column), column
        )


def naming_columns(table: Table) -> list[str]:
    """A dated record's `type_id` only follows its unit's."""
    return [x for x in NAMING if x in table.c and not (x == "type_id" and table in DATED)]


def refusal(number: int, lines: list[str]) -> RelstoreError:
    head = f"Import {number} cannot be undone, because later work rests on it. Nothing was changed."
    return RelstoreError("\n".join([head, *(f"  {line}" for line in lines)]))


def _void(table: Table) -> Any:
    return table.c.voided if table in DATED else table.c.id.is_(None)
