"""Views of bunkering lines."""

from relstore.store.views.pieces import of_type


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {
        "v_transfers": f"""
SELECT e.name AS equipment, t.name AS equipment_type, f.name AS fleet, x.hours, x.hours_basis,
    x.chance_limit, x.chance, x.chance_lower, x.reason, x.basis, x.longest_hours, x.below_limit,
    x.hours_to_limit, x.replace_first, x.chance_if_replaced, x.main_risk, x.main_risk_share,
    x.unrated, x.unknown_ages, x.open_repairs, r.as_of
FROM transfer_results x
{of_type(run)}
JOIN equipment e ON e.id = x.equipment_id
LEFT JOIN fleets f ON f.id = e.fleet_id""",
        "v_lines": f"""
SELECT t.name AS equipment_type, x.mttf, x.mttf_lower, x.mttf_upper, x.availability,
    x.constant_rates, x.renewal_basis, r.as_of
FROM line_results x
{of_type(run)}""",
        "v_line_elements": f"""
SELECT t.name AS equipment_type, x.position, x.element, x.basis, x.constant_rate, x.mttf,
    x.repair_hours, x.renew_every, r.as_of
FROM line_elements x
{of_type(run)}""",
        "v_line_curves": f"""
SELECT t.name AS equipment_type, x.hours, x.reliability, x.reliability_lower, x.reliability_upper,
    x.unreliability, x.density, x.hazard, r.as_of
FROM line_points x
{of_type(run)}""",
        "v_line_renewals": f"""
SELECT t.name AS equipment_type, x.hours, x.since_renewal, x.reliability,
    x.reliability_unrenewed, r.as_of
FROM renewal_points x
{of_type(run)}""",
        "v_failed_elements": f"""
SELECT t.name AS equipment_type, x.renewed, x.hours, x.failed, x.probability, r.as_of
FROM failed_counts x
{of_type(run)}""",
        "v_data_sheets": f"""
SELECT t.name AS equipment_type, x.subsystem, x.sheet_mtbf, x.failures, x.exposure, x.mtbf,
    x.mtbf_lower, x.mtbf_upper, x.mtbf_verdict, x.sheet_mttr, x.repairs, x.mttr AS mttr_hours,
    x.mttr_lower, x.mttr_upper, x.mttr_verdict, r.as_of
FROM sheet_checks x
{of_type(run)}""",
    }
