"""What people, SAP PM and Maximo call our fields and coded values. Private."""

from collections.abc import Mapping, Sequence

from relstore.sheets.fields import Field
from relstore.sheets.synonyms import calculators, logs, registers
from relstore.sheets.synonyms.notation import Names

TABLES: Mapping[str, Mapping[str, Names]] = {
    "fleets": registers.FLEETS,
    "equipment": registers.EQUIPMENT,
    "subsystems": registers.SUBSYSTEMS,
    "parts": registers.PARTS,
    "readings": logs.READINGS,
    "operations": logs.OPERATIONS,
    "events": logs.EVENTS,
    "inspections": logs.INSPECTIONS,
    "fit": calculators.FIT,
    "trend": calculators.TREND,
    "allocate": calculators.ALLOCATE,
}
_CALCULATORS = (calculators.TREND, calculators.FIT, calculators.ALLOCATE)


def names_for(fields: Sequence[Field]) -> Mapping[str, Names]:
    """The names of a table's fields. A calculator's table is known by the fields it has."""
    if table := next((field.table for field in fields if field.table), ""):
        return TABLES.get(table, {})
    wanted = {field.name for field in fields}
    names = max(_CALCULATORS, key=lambda names: len(wanted & names.keys()))
    return names if len(wanted & names.keys()) * 2 > len(names) else {}
