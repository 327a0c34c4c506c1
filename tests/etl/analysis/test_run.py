from datetime import date

import pytest
from scipy.stats import chi2

from relstore import progress
from relstore.etl.analysis import run
from relstore.etl.analysis.current import current_run
from relstore.store.database import Store
from relstore.store.runs import keeping as runs
from relstore.store.tables.results import Finding


@pytest.fixture
def pump(depot):
    depot.buses("A", unit="d")
    depot.load("events", "equipment,occurred_at\nA,2024-03-01\nA,2024-09-01")
    return depot


def test_an_empty_store_is_analysed(depot):
    outcome = depot.run("analyze --json")
    assert outcome.json["indicators"] == []
    assert "no equipment" in outcome.err


@pytest.mark.parametrize(("day", "says"), [("2999-01-01", "future"), ("31.12.2024", "2025-03-31")])
def test_a_bad_as_of_date_is_refused(pump, day, says):
    assert says in pump.run(f"analyze --as-of {day}", status=2).err
    assert pump.rows("select * from v_runs") == []


def test_views_show_the_latest_as_of_date(pump):
    pump.analyze("2024-12-31")
    assert "still show" in pump.run("analyze --as-of 2024-06-30").err
    assert (pump.indicator()["as_of"], pump.indicator()["failures"]) == ("2024-12-31", 2)


def test_the_confidence_level_reaches_the_bounds(pump):
    pump.run("analyze --as-of 2024-12-31 --confidence 0.95")
    assert pump.indicator()["mtbf_lower"] == pytest.approx(2 * 366 / chi2.ppf(0.975, 6))


def test_a_run_is_reused_until_the_records_change(pump):
    pump.analyze()
    with Store() as store:
        assert current_run(store) == 1
        pump.load("events", "equipment,occurred_at\nA,2024-03-01")
        assert current_run(store) == 1
        pump.load("events", "equipment,occurred_at\nA,2024-10-01")
        assert pump.row("select records_changed from v_runs")["records_changed"]
        assert current_run(store) == 2
    assert (pump.indicator()["as_of"], pump.indicator()["failures"]) == ("2024-12-31", 3)


def test_a_run_that_fails_leaves_nothing(pump, monkeypatch):
    insert = runs.insert_columns

    def fail_last(connection, model, columns):
        if model is Finding:
            raise KeyboardInterrupt
        insert(connection, model, columns)

    monkeypatch.setattr(runs, "insert_columns", fail_last)
    with Store() as store, pytest.raises(KeyboardInterrupt):
        run.analyze(store, date(2024, 12, 31))
    assert pump.row("select (select count(*) from runs) + count(*) as n from fits") == {"n": 0}


def test_the_table_gives_units_and_bounds(pump):
    printed = " ".join(pump.run("analyze --as-of 2024-12-31").out.split())
    assert "(whole) exponential 2 180 days 58 to 1,000" in printed


def test_progress_counts_the_types(pump, monkeypatch):
    stages = []
    for module in (run, progress):
        monkeypatch.setattr(module, "advance", lambda *stage: stages.append(stage))
    with Store() as store:
        run.analyze(store, date(2024, 12, 31))
    analysing, storing = "Analysing", "Storing the results"  # the type, then the kit
    assert stages[:4] == [(analysing, 0, 1), (analysing, 1, 1), (storing, 0, 2), (storing, 1, 2)]
