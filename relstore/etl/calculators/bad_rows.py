"""A calculator refuses a file that has any bad row, and lists them all."""

from collections.abc import Iterable, Sequence

from relstore.errors import Fault, RelstoreError
from relstore.etl.importing.messages import fault_lines
from relstore.sheets import Table
from relstore.spelling import counted


def with_own_faults(table: Table, found: Iterable[Fault]) -> list[Fault]:
    """The table's faults, and those `found` in cells that could be read."""
    unread = {(fault.index, fault.field) for fault in table.faults}
    return table.faults + [
        x for x in found if (x.index, x.field) not in unread and (x.index, "") not in unread
    ]


def refuse_any(table: Table, faults: Sequence[Fault]) -> None:
    if faults:
        rows = counted(len({fault.index for fault in faults}), "bad row")
        raise RelstoreError("\n".join([f"{table.source} has {rows}.", *fault_lines(table, faults)]))
