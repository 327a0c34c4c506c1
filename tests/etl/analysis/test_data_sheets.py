import pytest
from scipy.stats import gamma


def hose(depot, mtbf, failures):
    depot.buses("A", unit="d")
    depot.load("subsystems", f"type,subsystem,mtbf\nBus,Hose,{mtbf}")
    lines = [f"A,Hose,2024-{3 * month + 2:02}-01" for month in range(failures)]
    if lines:
        depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    depot.analyze()
    return depot.indicator("Hose")


def test_new_equipment_has_figures_on_its_first_day(depot):
    depot.buses("A", unit="h")
    depot.load("subsystems", "type,subsystem,mtbf\nBus,Pump,3000\nBus,Hose,3000\nBus,Valve,3000")
    depot.analyze()
    whole = depot.indicator()
    assert (whole["mttf"], whole["basis"], whole["mtbf"]) == (
        pytest.approx(1000),
        "data_sheet",
        None,
    )
    bounds = 3000 / gamma.ppf([0.95, 0.05], 3)
    assert [whole["mttf_lower"], whole["mttf_upper"]] == pytest.approx(bounds)
    assert len(depot.rows("select * from v_curves where subsystem = 'Hose'")) > 20


@pytest.mark.parametrize("failures", [0, 3])
def test_the_sheet_weighs_as_one_failure(depot, failures):
    found = hose(depot, 200, failures)
    assert (found["mttf"], found["basis"]) == (pytest.approx(566 / (1 + failures)), "both")
    assert found["mtbf"] == (122 if failures else None)


def test_one_early_failure_only_casts_doubt(depot):
    assert hose(depot, 20_000, 1)["mttf"] == pytest.approx(20_366 / 2)
    assert len(depot.found("data_sheet_doubted")) == 1


def test_a_sheet_that_the_log_contradicts_is_dropped(depot):
    found = hose(depot, 100_000, 3)
    assert (found["mttf"], found["basis"]) == (122, "log")
    assert len(depot.found("data_sheet_dropped")) == 1


def test_a_parents_data_sheet_covers_its_children(depot):
    depot.buses("A", unit="h")
    depot.load("subsystems", "type,subsystem,parent,mtbf\nBus,Pump,,1000\nBus,Seal,Pump,5000")
    depot.analyze()
    assert depot.indicator()["mttf"] == pytest.approx(1000)
    assert depot.indicator("Pump")["mttf"] == pytest.approx(1250)
