from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from relstore.etl.analysis.run import analyze
from relstore.etl.analysis.scope import Scope
from relstore.store.database import Store


@pytest.fixture
def pumps(site):
    """Simulated. Some records begin late, some seals are repaired, and one fails at age 0."""
    random, first = np.random.default_rng(1), date(2020, 1, 1)
    units = [f"P{i},Pump,d,{first},{'2021-01-01' * (i < 3)},2023-12-31" for i in range(8)]
    heading = "equipment,type,unit,in_service,records_from,records_to"
    site.load("equipment", "\n".join([heading, *units]))
    site.load("subsystems", "type,subsystem,usual_action\nPump,Seal,replace")
    events = ["equipment,subsystem,occurred_at,action", f"P7,Seal,{first} 00:00,replace"]
    for i in range(8):
        for day in np.cumsum(1 + 200 * random.weibull(2.5, 5)) + 366 * (i < 3):
            action = random.choice(["replace", "repair"], p=[0.8, 0.2])
            events.append(f"P{i},Seal,{first + timedelta(int(day))} 12:00,{action}")
    site.load("events", "\n".join(events))
    site.run("analyze --as-of 2023-12-31")
    return site


def test_scipy_gets_the_stored_fits_from_the_spells(pumps):
    every = pd.DataFrame(pumps.rows("select * from v_spells where subsystem = 'Seal'"))
    every = every.astype({"failed": bool, "age_known": bool, "failed_by": float})
    fits = {x["distribution"]: x for x in pumps.rows("select * from v_fits")}
    known = every[every.age_known]
    early = known.failed_by.notna()
    assert (early.sum(), len(known) < len(every), (known.entry_age > 0).any()) == (1, True, True)

    def loglik(life):
        return (
            life.logpdf(known.exit_age[known.failed & ~early]).sum()
            + life.logcdf(known.failed_by[early]).sum()
            + life.logsf(known.exit_age[~known.failed]).sum()
            - life.logsf(known.entry_age).sum()
        )

    best = optimize.minimize(
        lambda x: -loglik(stats.weibull_min(np.exp(x[0]), scale=np.exp(x[1]))),
        [0.0, 5.0],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10},
    )
    weibull = [fits["weibull"][x] for x in ("shape", "scale", "loglik", "failures", "suspensions")]
    counts = known.failed.sum(), (~known.failed).sum()
    assert weibull == pytest.approx([*np.exp(best.x), -best.fun, *counts], rel=1e-5)
    mean = (every.exit_age - every.entry_age).sum() / every.failed.sum()
    assert fits["exponential"]["scale"] == pytest.approx(mean)


def test_only_the_run_that_the_views_show_keeps_spells_and_months(pumps):
    stored = """select (select max(run_id) from month_results) as months, min(run_id) as first,
        max(run_id) as last from spells join indicators on id = indicator_id"""
    with Store() as store:
        analyze(store, date(2022, 12, 31))
        analyze(store, date(2024, 1, 31), scope=Scope(types=("Pump",)))
        assert pumps.row(stored) == {"months": 1, "first": 1, "last": 1}
        analyze(store, date(2023, 12, 31))
    assert pumps.row(stored) == {"months": 4, "first": 4, "last": 4}
    assert pumps.row("select count(*) as n from month_results") == {"n": 48}
    history = pumps.rows("select distinct run_id from v_indicator_history order by 1")
    assert [row["run_id"] for row in history] == [1, 2, 4]


def test_a_month_that_nobody_observed_is_missing(site):
    heading = "equipment,type,unit,in_service,records_from,records_to"
    site.load("equipment", f"{heading}\nP,Pump,d,2024-01-01,2024-02-01,2024-03-11")
    site.load("events", "equipment,occurred_at\nP,2024-02-10\nP,2024-06-05")
    site.run("analyze --as-of 2024-12-31")
    figures = "month, failures, uncounted_failures, exposure, mtbf, downtime_hours"
    months = site.rows(f"select {figures} from v_monthly order by month")
    assert [tuple(row.values()) for row in months] == [
        ("2024-02", 1, 0, 29, 29, None),
        ("2024-03", 0, 0, 10, None, None),
        ("2024-06", 0, 1, 0, None, None),
    ]
