"""Views of results over time: the spells behind the fits, the months, and the runs."""

from relstore.store.views.pieces import COST, COUNTED, SUBJECT, of_subject, of_type, year_and_month


def definitions(dialect: str, run: str) -> dict[str, str]:
    rated = "x.failures > 0 AND x.exposure > 0"
    return {
        "v_spells": f"""
SELECT {SUBJECT}, e.name AS equipment, f.name AS fleet, y.number AS spell,
    y.entry_age, y.exit_age, y.failed, y.age_known, y.failed_by, x.unit, r.as_of
FROM indicators x
{of_subject(run)}
JOIN spells y ON y.indicator_id = x.id
JOIN equipment e ON e.id = y.equipment_id
LEFT JOIN fleets f ON f.id = e.fleet_id""",
        "v_monthly": f"""
SELECT t.name AS equipment_type, f.name AS fleet, {year_and_month(dialect, "x.first_day")},
    x.first_day, x.units, x.failures, x.uncounted_failures, x.exposure, x.estimated_exposure,
    CASE WHEN {rated} THEN x.exposure / x.failures END AS mtbf, x.unit, x.calendar_hours,
    x.downtime_hours, x.unknown_downtimes,
    CASE WHEN x.downtime_hours < x.calendar_hours THEN 1 - x.downtime_hours / x.calendar_hours
        WHEN x.downtime_hours IS NOT NULL THEN 0.0 END AS availability,
    {COST}, x.currency, r.as_of
FROM month_results x
{of_type(run)}
LEFT JOIN fleets f ON f.id = x.fleet_id""",
        "v_indicator_history": f"""
SELECT x.run_id, r.as_of, r.id = {run} AS is_current,
    EXISTS (SELECT 1 FROM runs n WHERE n.scope IS NULL AND n.as_of = r.as_of AND n.id > r.id)
        AS superseded,
    r.confidence, {SUBJECT}, {COUNTED}, x.model, x.b10, x.wear
FROM indicators x
JOIN runs r ON r.id = x.run_id AND r.scope IS NULL
JOIN equipment_types t ON t.id = x.type_id
LEFT JOIN subsystems s ON s.id = x.subsystem_id""",
    }
