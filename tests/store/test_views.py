import pytest

from relstore.store.sql.query import run_query

INDICATORS = (
    "equipment_type subsystem unit failures exposure failure_rate mtbf mtbf_lower mtbf_upper "
    "mttf mttr_hours availability as_of"
)
# Users' queries rely on these.
PROMISED = {
    "v_equipment": "equipment equipment_type fleet unit in_service retired usage failures",
    "v_failures": "ref equipment equipment_type fleet subsystem severity occurred_at occurred_on "
    "meter mode cause description cost restored_at downtime_hours",
    "v_runs": "as_of records_changed",
    "v_fits": "equipment_type subsystem distribution selected status unit failures suspensions "
    "shape scale mu sigma loglik as_of",
    "v_indicators": INDICATORS,
    "v_fleet_indicators": f"fleet {INDICATORS}",
    "v_curves": "equipment_type subsystem age reliability lower upper hazard as_of",
}


def columns(view):
    with run_query(None, f"select * from {view}") as (names, *_):
        return set(names)


@pytest.mark.parametrize("view", PROMISED)
def test_promised_columns_exist(site, view):
    assert set(PROMISED[view].split()) <= columns(view)
