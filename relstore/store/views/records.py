"""Views of repairs, of parts and subsystems, and of corrections."""

from relstore.store.tables.base import MONEY_SCALE
from relstore.store.views.pieces import COST, OF_EVENT, hours_between, money, year_and_month

_EVENT = """x.ref, e.name AS equipment, t.name AS equipment_type, f.name AS fleet,
    s.name AS subsystem"""
# Columns that hold an id, with the table that has its name.
_NAMED = {
    "equipment_id": "equipment",
    "type_id": "equipment_types",
    "fleet_id": "fleets",
    "subsystem_id": "subsystems",
    "parent_id": "subsystems",
    "part_id": "parts",
}
_MONEY = ("cost_e4", "planned_cost_e4", "failure_cost_e4")
# Tables of records, with the column by which people know a record, and whether it has a unit.
_RECORDS = {
    "events": ("ref", True),
    "operations": ("ref", True),
    "readings": (None, True),
    "inspections": (None, True),
    **dict.fromkeys(_NAMED.values(), ("name", False)),
}


def _of_lines(e4: str) -> str:
    """A sum over the part lines of `x`, unless that would leave one of them out."""
    return f"""(SELECT CASE WHEN count({e4}) = count(*) THEN {money(f"sum({e4})")} END
     FROM part_lines l JOIN parts p ON p.id = l.part_id WHERE l.event_id = x.id)"""


def _readable(dialect: str, value: str) -> str:
    """A corrected value, with a name for an id and an amount for ten-thousandths."""
    amount = f"CAST(round(CAST({value} AS numeric) / {MONEY_SCALE}, 4) AS text)"
    if dialect == "sqlite":
        amount = f"printf('%.4f', {value} / {MONEY_SCALE}.0)"
    names = "".join(
        f"\n    WHEN x.field = '{field}' "
        f"THEN (SELECT name FROM {table} WHERE id = CAST({value} AS integer))"
        for field, table in _NAMED.items()
    )
    return f"""CASE WHEN {value} IS NULL THEN NULL{names}
    WHEN x.field IN {_MONEY} THEN {amount} ELSE {value} END"""


def _of_record(columns: dict[str, str]) -> str:
    """For each table, a column of the corrected record; an undo may have moved it to the twin."""
    cases = []
    for table, column in columns.items():
        homes = (table, f"undone_{table}") if _RECORDS[table][1] else (table,)
        found = ", ".join(f"(SELECT {column} FROM {x} WHERE id = x.record_id)" for x in homes)
        cases.append(f"\n    WHEN '{table}' THEN COALESCE({found}, NULL)")
    return f"CASE x.table_name{''.join(cases)} END"


def _corrections(dialect: str) -> str:
    fields = " ".join(f"WHEN '{name}' THEN '{name[:-3]}'" for name in (*_NAMED, *_MONEY))
    names = {table: name for table, (name, _) in _RECORDS.items() if name}
    units = {table: "equipment_id" for table, (_, has_unit) in _RECORDS.items() if has_unit}
    return f"""
SELECT x.id, w.made_at, w.made_by, w.reason, i.write_id AS import_id, x.table_name AS kind,
    x.record_id, {_of_record(names)} AS record, e.name AS equipment,
    CASE x.field {fields} ELSE x.field END AS field,
    {_readable(dialect, "x.old_value")} AS old_value,
    {_readable(dialect, "x.new_value")} AS new_value, x.undone
FROM corrections x
JOIN writes w ON w.id = x.write_id
LEFT JOIN imports i ON i.write_id = x.write_id
LEFT JOIN equipment e ON e.id = {_of_record(units | {"equipment": "id"})}"""


def definitions(dialect: str, run: str) -> dict[str, str]:
    calendar = year_and_month(dialect, "x.occurred_on")
    begun = "COALESCE(x.repair_started_at, x.occurred_at)"
    return {
        "v_repairs": f"""
SELECT x.id, {_EVENT}, x.occurred_at, x.occurred_on, {calendar},
    x.repair_started_at, x.restored_at, x.is_open,
    COALESCE(x.action, s.usual_action, 'repair') AS action,
    {hours_between(dialect, "x.occurred_at", "x.repair_started_at")} AS waiting_hours,
    {hours_between(dialect, begun, "x.restored_at")} AS repair_hours,
    {hours_between(dialect, "x.occurred_at", "x.restored_at")} AS downtime_hours,
    {COST}, {_of_lines("l.cost_e4")} AS parts_cost, f.currency,
    {_of_lines("l.quantity * p.cost_e4")} AS parts_list_cost
FROM events x
{OF_EVENT}
WHERE x.kind = 'failure' AND NOT x.voided""",
        "v_parts_used": f"""
SELECT x.id AS event_id, l.line, x.kind, {_EVENT}, x.occurred_on, {calendar},
    p.name AS part, l.quantity, {money("l.cost_e4")} AS cost, f.currency,
    {money("l.quantity * p.cost_e4")} AS list_cost
FROM part_lines l
JOIN parts p ON p.id = l.part_id
JOIN events x ON x.id = l.event_id
{OF_EVENT}
WHERE NOT x.voided""",
        "v_subsystems": f"""
SELECT t.name AS equipment_type, x.name AS subsystem, s.name AS parent, x.usual_action,
    p.name AS part, x.mtbf, x.mttr AS mttr_hours, x.overhaul_life, x.service_every,
    x.service_every_days, {money("x.planned_cost_e4")} AS planned_cost,
    {money("x.failure_cost_e4")} AS failure_cost
FROM subsystems x
JOIN equipment_types t ON t.id = x.type_id
LEFT JOIN subsystems s ON s.id = x.parent_id
LEFT JOIN parts p ON p.id = x.part_id
WHERE x.undone_by IS NULL""",
        "v_parts": f"""
SELECT x.name AS part, {COST}, x.lead_time_days, x.shelf_life_days
FROM parts x
WHERE x.undone_by IS NULL""",
        "v_corrections": _corrections(dialect),
    }
