"""Kits for simulated fleets, held against futures drawn from the same true process."""

from datetime import date, datetime, timedelta

import numpy as np

from relstore.etl.analysis import run
from relstore.etl.analysis.plans.spares import Goal
from relstore.etl.analysis.plans.spares_order import order_list
from relstore.etl.analysis.settings import Settings
from relstore.etl.importing.files import import_file
from relstore.store.database import Store

START, DAYS, UNITS, FUTURES = datetime(2021, 1, 1), 1461, 15, 2000
# Type, subsystem, kind, Weibull shape and scale, part, share of jobs that take it, quantity.
PROCESSES = [
    ("Pump", "Seal", "failure", 2.5, 300, "Seal", 1.0, 1),
    ("Fan", "Seal", "failure", 1.0, 500, "Seal", 1.0, 1),
    ("Pump", "Bearing", "failure", 1.5, 400, "Bearing", 0.6, 2),
    ("Fan", "", "preventive", 1.0, 250, "Belt", 1.0, 1),
]
PARTS = {"Seal": (30, 45), "Bearing": (120, 20), "Belt": (8, 10)}  # cost and lead time


def simulate_past(rng):
    """The jobs, and for each process the ages at the end."""
    jobs, ages = [], []
    for kind_of_unit, subsystem, kind, shape, scale, part, share, quantity in PROCESSES:
        times = (scale * rng.weibull(shape, (UNITS, 40))).cumsum(axis=1)
        ages.append(DAYS - times.max(axis=1, where=times < DAYS, initial=0))
        for unit, job in np.argwhere(times < DAYS):
            at = f"{START + timedelta(times[unit, job]):%Y-%m-%d %H:%M}"
            took = f"{part},{quantity}" if rng.random() < share else "Grease,1"
            jobs.append(f"{kind_of_unit}{unit},{subsystem},{kind},{at},{took}")
    return jobs, ages


def simulate_demands(rng, ages):
    demands = dict.fromkeys(PARTS, 0)
    for (*_, shape, scale, part, share, quantity), age in zip(PROCESSES, ages, strict=True):
        hazard = (age / scale) ** shape + rng.exponential(size=(FUTURES, UNITS))
        due, jobs, days = scale * hazard ** (1 / shape) - age, 0, PARTS[part][1] + 30
        while (due < days).any():
            jobs = jobs + (due < days).sum(axis=1)
            due = due + scale * rng.weibull(shape, due.shape)
        demands[part] = demands[part] + quantity * rng.binomial(jobs, share)
    return demands


def promised_and_kept(location, folder, seed, target):
    rng = np.random.default_rng(seed)
    jobs, ages = simulate_past(rng)
    files = {
        "equipment": ["equipment,type,in_service"]
        + [f"{x}{i},{x},{START:%Y-%m-%d}" for x in ("Pump", "Fan") for i in range(UNITS)],
        "subsystems": ["type,subsystem,usual_action,part"]
        + [f"{x[0]},{x[1]},replace,{x[5]}" for x in PROCESSES if x[1]],
        "events": ["equipment,subsystem,kind,occurred_at,part,quantity", *jobs],
        "parts": ["part,cost,lead_time_days,on_hand", "Grease,1,0,1000"]
        + [f"{name},{cost},{days},2" for name, (cost, days) in PARTS.items()],
    }
    with Store(location) as store:
        for kind, rows in files.items():
            (folder / "rows.csv").write_text("\n".join(rows))
            import_file(store, folder / "rows.csv", kind)
        run.analyze(store, date(2024, 12, 31), Settings(goal=Goal(target)))
        order = order_list(store, None, None, None, print)
    levels = {line.part: line.recommended for line in order.parts}
    enough = [demand <= levels[part] for part, demand in simulate_demands(rng, ages).items()]
    return order.no_stockout, np.all(enough, axis=0).mean()


def test_the_promised_probability_is_kept(new_store, tmp_path):
    fleets = [promised_and_kept(new_store(), tmp_path, seed, 0.9) for seed in range(6)]
    promised, kept = np.array(fleets).T
    assert promised.min() >= 0.9
    # One fleet's past can mislead, so the promise holds on average over fleets.
    error = kept.std(ddof=1) / np.sqrt(len(kept))
    assert promised.mean() - 2 * error <= kept.mean() < 0.98
