"""The kinds of record, in the order in which a new store takes them."""

from relstore.store.write.equipment import EquipmentUnits
from relstore.store.write.events import Events
from relstore.store.write.fleets import Fleets
from relstore.store.write.inspections import Inspections
from relstore.store.write.kind import Kind
from relstore.store.write.moves import Counts, Receipts
from relstore.store.write.operations import Operations
from relstore.store.write.parts import Parts
from relstore.store.write.readings import Readings
from relstore.store.write.subsystems import Subsystems

KINDS: dict[str, type[Kind]] = {
    kind.name: kind
    for kind in (
        Fleets,
        EquipmentUnits,
        Subsystems,
        Parts,
        Readings,
        Operations,
        Events,
        Inspections,
    )
}
# `relstore log` also takes records that no file brings.
TYPED_KINDS = KINDS | {kind.name: kind for kind in (Counts, Receipts)}
