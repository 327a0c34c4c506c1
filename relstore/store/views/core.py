"""Views of the log, and of the results that every type has."""

from relstore.store.views.pieces import (
    COST,
    COUNTED,
    OF_EVENT,
    SUBJECT,
    hours_between,
    money,
    of_subject,
    of_type,
    year_and_month,
)


def _events(kind: str, dialect: str) -> str:
    usual = "s.usual_action" if kind == "failure" else "'repair'"
    return f"""
SELECT x.ref, e.name AS equipment, t.name AS equipment_type, f.name AS fleet,
    s.name AS subsystem, x.severity, x.occurred_at, x.occurred_on, x.meter, x.mode, x.cause,
    x.description, {COST}, x.restored_at,
    {hours_between(dialect, "x.occurred_at", "x.restored_at")} AS downtime_hours,
    x.repair_started_at, x.is_open, COALESCE(x.action, {usual}, 'repair') AS action,
    x.cause_group, f.currency, x.id, x.operation_ref AS operation,
    {year_and_month(dialect, "x.occurred_on")}
FROM events x
{OF_EVENT}
WHERE x.kind = '{kind}' AND NOT x.voided"""


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {
        "v_equipment": f"""
SELECT e.name AS equipment, t.name AS equipment_type, f.name AS fleet, e.unit, e.in_service,
    e.retired, x.usage * CASE WHEN x.unit = e.unit THEN 1 END AS usage,
    (SELECT count(*) FROM events v
     WHERE v.equipment_id = e.id AND v.kind = 'failure' AND NOT v.voided) AS failures,
    e.records_from, e.records_to, r.as_of
FROM equipment e
JOIN equipment_types t ON t.id = e.type_id
LEFT JOIN fleets f ON f.id = e.fleet_id
LEFT JOIN unit_results x ON x.equipment_id = e.id AND x.run_id = {run}
LEFT JOIN runs r ON r.id = x.run_id
WHERE e.undone_by IS NULL""",
        "v_failures": _events("failure", dialect),
        "v_preventive": _events("preventive", dialect),
        "v_readings": """
SELECT e.name AS equipment, x.read_at, x.value, e.unit, x.new_meter, x.id
FROM readings x
JOIN equipment e ON e.id = x.equipment_id
WHERE NOT x.voided""",
        "v_stock_moves": """
SELECT p.name AS part, x.kind, x.moved_at, x.quantity, x.id
FROM stock_moves x
JOIN parts p ON p.id = x.part_id
WHERE NOT x.voided""",
        "v_imports": """
SELECT x.write_id AS id, x.kind, x.file, w.made_at, w.made_by, x.added, x.updated, x.unchanged,
    x.rejected, u.made_at AS undone_at, u.made_by AS undone_by, u.reason AS undo_reason,
    x.sha256, x.options
FROM imports x
JOIN writes w ON w.id = x.write_id
LEFT JOIN writes u ON u.id = x.undone_by""",
        "v_runs": f"""
SELECT r.id AS run_id, r.as_of, r.id = {run} AS is_current,
    EXISTS (SELECT 1 FROM writes w WHERE w.id > r.last_write_id AND w.changed_facts)
        AS records_changed,
    r.confidence, r.settings, r.version, r.started_at, r.finished_at, r.scope
FROM runs r""",
        "v_reports": """
SELECT x.id, x.name AS report, x.period, x.language, x.equipment, x.scheduled, x.issued_at,
    x.run_id, r.as_of
FROM issued_reports x
JOIN runs r ON r.id = x.run_id""",
        "v_fits": f"""
SELECT {SUBJECT}, x.distribution, x.selected, x.status, x.unit, x.failures, x.suspensions,
    x.shape, x.scale, x.mu, x.sigma, x.loglik, x.aicc, x.shape_lower, x.shape_upper, x.mttf,
    x.b10, x.reason, r.as_of
FROM fits x
{of_subject(run)}""",
        "v_indicators": f"""
SELECT {SUBJECT}, {COUNTED},
    p.name AS parent, x.branch_failures, x.model, x.basis, x.mttf_lower, x.mttf_upper, x.b10,
    x.youngest_age, x.oldest_age, x.reason, x.wear, x.fit_p_value, x.sheet_mtbf,
    x.fleets_p_value, r.as_of
FROM indicators x
{of_subject(run)}
LEFT JOIN subsystems p ON p.id = x.parent_id""",
        "v_fleet_indicators": f"""
SELECT f.name AS fleet, {SUBJECT}, {COUNTED}, x.expected_failures, x.rate_ratio, r.as_of
FROM fleet_indicators x
{of_subject(run)}
LEFT JOIN fleets f ON f.id = x.fleet_id""",
        "v_unit_indicators": f"""
SELECT e.name AS equipment, t.name AS equipment_type, f.name AS fleet, x.unit, x.first_day,
    x.last_day, x.usage, x.exposure, x.failures, x.uncounted_failures, x.expected_failures,
    x.mtbf, x.chance, x.stands_out, x.open_repairs, x.downtime_hours, x.availability,
    {COST}, x.currency, r.as_of
FROM unit_results x
JOIN runs r ON r.id = x.run_id AND r.id = {run}
JOIN equipment e ON e.id = x.equipment_id
JOIN equipment_types t ON t.id = x.type_id
LEFT JOIN fleets f ON f.id = x.fleet_id""",
        "v_curves": f"""
SELECT {SUBJECT}, x.age, x.reliability, x.lower, x.upper, x.hazard, x.unit, x.extrapolated,
    r.as_of
FROM curve_points x
{of_subject(run)}""",
        "v_probability_plots": f"""
SELECT {SUBJECT}, x.age, x.observed, x.fitted, x.lower, x.upper, x.unit, r.as_of
FROM probability_points x
{of_subject(run)}""",
        "v_trends": f"""
SELECT {SUBJECT}, x.trend, x.laplace, x.p_value, x.shape, x.scale, x.count_form, x.count_a,
    x.count_b, x.horizon, x.unit, r.as_of
FROM trends x
{of_subject(run)}""",
        "v_cumulative_failures": f"""
SELECT {SUBJECT}, x.age, x.mean_failures, x.lower, x.upper, x.units, x.power_law,
    x.count_curve, x.horizon_share, x.unit, r.as_of
FROM count_points x
{of_subject(run)}""",
        "v_repair_times": f"""
SELECT {SUBJECT}, x.repairs, x.median_hours, x.p90_hours, x.basis, x.distribution, x.shape,
    x.scale, x.mu, x.sigma, r.as_of
FROM repair_times x
{of_subject(run)}""",
        "v_models": """
SELECT t.name AS equipment_type, m.version, m.file, m.text, m.settings, m.top,
    m.text IS NOT NULL AND m.version = (
        SELECT max(version) FROM system_models WHERE type_id = m.type_id) AS in_use,
    w.made_at, w.made_by, w.reason
FROM system_models m
JOIN equipment_types t ON t.id = m.type_id
JOIN writes w ON w.id = m.write_id""",
        "v_systems": f"""
SELECT t.name AS equipment_type, m.version, x.method, x.error, x.unit, x.availability,
    x.failure_frequency, x.age, x.unreliability, x.decline_from, x.decline_to, r.as_of
FROM system_results x
{of_type(run)}
JOIN system_models m ON m.id = x.model_id""",
        "v_components": f"""
SELECT t.name AS equipment_type, x.component, s.name AS subsystem, x.basis, x.unreliability,
    x.birnbaum, x.criticality, x.fussell_vesely, x.raw, x.rrw, x.single_point, x.limiting_rank,
    x.service_before, r.as_of
FROM component_results x
{of_subject(run)}""",
        "v_causes": f"""
SELECT t.name AS equipment_type, x.cause, x.age, x.probability, x.unit, r.as_of
FROM cause_points x
{of_type(run)}""",
        "v_forecasts": f"""
SELECT {SUBJECT}, x.days, x.expected, x.lower, x.upper, x.mtbf_rule, x.units, x.usage, x.unit,
    x.reason, r.as_of
FROM forecasts x
{of_subject(run)}""",
        "v_risks": f"""
SELECT e.name AS equipment, {SUBJECT}, x.age, x.days, x.probability, x.unit, r.as_of
FROM risks x
{of_subject(run)}
JOIN equipment e ON e.id = x.equipment_id""",
        "v_track_record": f"""
SELECT {SUBJECT}, x.made_on, x.days, x.expected, x.lower, x.upper, x.mtbf_rule, x.observed,
    r.as_of
FROM track_points x
{of_subject(run)}""",
        "v_spares": f"""
SELECT p.name AS part, x.on_hand, x.demand, x.recommended, x.to_order, x.no_stockout,
    {COST}, x.days, x.no_stockout_now, x.note, k.currency, r.as_of
FROM spares_lines x
JOIN runs r ON r.id = x.run_id AND r.id = {run}
LEFT JOIN spares_plans k ON k.run_id = x.run_id
JOIN parts p ON p.id = x.part_id""",
        "v_spares_kit": f"""
SELECT x.target, {money("x.budget_e4")} AS budget, x.review_days, x.no_stockout,
    x.no_stockout_now, {COST}, x.currency, x.note, r.as_of
FROM spares_plans x
JOIN runs r ON r.id = x.run_id AND r.id = {run}""",
        "v_replacements": f"""
SELECT {SUBJECT}, x.age, x.unit, x.cost_rate, x.run_to_failure_cost_rate, x.saving,
    x.yearly_saving, x.currency, x.run_to_failure, x.reason, r.as_of
FROM replacements x
{of_subject(run)}""",
        "v_due": f"""
SELECT e.name AS equipment, s.name AS subsystem, x.reason, x.due_on, x.detail,
    t.name AS equipment_type, r.as_of
FROM due_work x
{of_subject(run)}
JOIN equipment e ON e.id = x.equipment_id""",
        "v_inspections": """
SELECT e.name AS equipment, s.name AS subsystem, x.inspected_at, x.parameter, x.value,
    x.limit_value, x.passed, x.id
FROM inspections x
JOIN equipment e ON e.id = x.equipment_id
JOIN subsystems s ON s.id = x.subsystem_id
WHERE NOT x.voided""",
        "v_findings": f"""
SELECT x.level, x.code, t.name AS equipment_type, e.name AS equipment, s.name AS subsystem,
    x.record, x.message, r.as_of
FROM findings x
{of_subject(run)}
LEFT JOIN equipment e ON e.id = x.equipment_id""",
    }
