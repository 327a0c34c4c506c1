"""Faults and warnings of many rows, as a few lines that hide no cause."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from relstore.errors import Fault
from relstore.sheets import Table
from relstore.spelling import listed, shown
from relstore.store.vocabulary import name_key
from relstore.store.write.units import UNKNOWN_EQUIPMENT

_LISTED_IN_FULL = 50
_FAULTS_OF_A_CAUSE = 10
_WARNINGS_OF_A_CAUSE = 3


def fault_lines(table: Table, faults: Sequence[Fault]) -> list[str]:
    unknown = [x for x in faults if x.cause == UNKNOWN_EQUIPMENT]
    # With no name to suggest, a line for each would say the same again and again.
    if len(unknown) > _WARNINGS_OF_A_CAUSE and len({x.mend for x in unknown}) == 1:
        others = [x for x in faults if x.cause != UNKNOWN_EQUIPMENT]
        return _grouped(table, unknown, 1) + fault_lines(table, others)
    if len(faults) <= _LISTED_IN_FULL:
        return [table.describe([x]) for x in sorted(faults, key=lambda fault: fault.index)]
    return _grouped(table, faults, _FAULTS_OF_A_CAUSE)


def warning_lines(table: Table, warnings: Iterable[Fault]) -> list[str]:
    return _grouped(table, warnings, _WARNINGS_OF_A_CAUSE)


def created_lines(created: Mapping[str, Sequence[str]]) -> list[str]:
    return [
        f"New {what} ({len(names):,}): {listed(_each_once(names))}."
        for what, names in created.items()
    ]


def _each_once(names: Sequence[str]) -> list[str]:
    """Several types may each get a subsystem of one name."""
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(name_key(name), name)
    return list(map(shown, first.values()))


def _grouped(table: Table, faults: Iterable[Fault], limit: int) -> list[str]:
    causes = defaultdict(list)
    for fault in sorted(faults, key=lambda fault: fault.index):
        causes[fault.field, fault.cause].append(fault)
    return [line for group in causes.values() for line in _of_one_cause(table, group, limit)]


def _of_one_cause(table: Table, faults: list[Fault], limit: int) -> list[str]:
    """Lines for the first few different values, and one line for the rest."""
    field, cause = faults[0].field, faults[0].cause
    firsts: dict[object, Fault] = {}
    rest = []
    for fault in faults:
        value = table.text(field, fault.index) or fault.mend
        if len(firsts) < limit and value not in firsts:
            firsts[value] = fault
        else:
            rest.append(fault)
    if len(rest) <= 1:
        return [table.describe([fault]) for fault in faults]
    rows = listed([table.rows[fault.index] for fault in rest], 20)
    column = f", column {shown(table.heading(field))}" if field else ""
    texts = dict.fromkeys(table.text(field, fault.index) for fault in rest)
    others = [shown(text, 30) for text in texts if text and text not in firsts]
    summary = f"{table.source}, {len(rest):,} more rows ({rows}){column}: {cause}."
    summary += f" Other values: {listed(others, 20)}." if others else ""
    return [*(table.describe([fault]) for fault in firsts.values()), summary]
