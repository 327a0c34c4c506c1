"""Views of operations."""

from relstore.store.views.pieces import hours_between, of_type, year_and_month


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {
        "v_operations": f"""
SELECT x.ref, e.name AS equipment, t.name AS equipment_type, f.name AS fleet, x.vessel, x.product,
    x.started_at, x.started_on, x.ended_at,
    CASE WHEN x.outcome = 'cancelled' THEN 0.0
        ELSE {hours_between(dialect, "x.started_at", "x.ended_at")} END AS hours,
    x.quantity_t, x.outcome,
    COALESCE(x.cause_group, v.cause_group, CASE WHEN v.id IS NOT NULL THEN 'equipment' END)
        AS cause_group,
    x.spill_litres, v.ref AS failure, s.name AS failed_subsystem, v.id AS failure_id, x.id,
    {year_and_month(dialect, "x.started_on")}
FROM operations x
JOIN equipment e ON e.id = x.equipment_id
JOIN equipment_types t ON t.id = e.type_id
LEFT JOIN fleets f ON f.id = e.fleet_id
LEFT JOIN events v ON v.id = (
    SELECT w.id FROM events w
    WHERE x.outcome <> 'completed' AND w.equipment_id = x.equipment_id
        AND w.operation_key = x.ref_key AND w.kind = 'failure' AND NOT w.voided
    ORDER BY w.occurred_at, w.id LIMIT 1)
LEFT JOIN subsystems s ON s.id = v.subsystem_id
WHERE NOT x.voided""",
        "v_bunkering": f"""
SELECT t.name AS equipment_type, x.operations, x.completed, x.success_rate, x.success_lower,
    x.success_upper, x.spill_litres, x.aborted, x.cancelled, x.unknown_outcomes, x.started,
    x.started_rate, x.started_lower, x.started_upper, x.quantity_t, x.unknown_quantities, x.spills,
    x.unknown_spills, x.spills_per_1000_operations, x.spills_per_1000_operations_lower,
    x.spills_per_1000_operations_upper, x.spills_per_1000_t, x.spills_per_1000_t_lower,
    x.spills_per_1000_t_upper, x.first_day, x.last_day, r.as_of
FROM operation_results x
{of_type(run)}""",
        "v_operation_causes": f"""
SELECT t.name AS equipment_type, x.cause_group, x.operations, x.aborted, x.cancelled, x.share,
    x.spills, x.spill_litres, r.as_of
FROM operation_causes x
{of_type(run)}""",
    }
