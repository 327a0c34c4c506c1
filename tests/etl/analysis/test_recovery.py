"""A simulated fleet with known parameters goes from CSV files to the views."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy.integrate import quad

BEGIN, DAYS, BUSES = datetime(2019, 1, 1), 1826, 250
# The usual action, the Weibull shape and scale, and the age at which it is replaced anyway.
TRUTH = {
    "Brakes": ("replace", 3.0, 60_000, 70_000),
    "Engine": ("repair", 1.8, 250_000, np.inf),
    "Lamps": ("replace", 1.0, 150_000, np.inf),
    "Wiring": ("replace", 0.7, 200_000, np.inf),
}
REPAIR_HOURS = 6.0


def events_until(rng, last, action, shape, scale, planned):
    born = age = 0.0
    while True:
        age = scale * ((age / scale) ** shape + rng.exponential()) ** (1 / shape)
        usage = born + min(age, planned)
        if usage > last:
            return
        yield usage, "failure" if age < planned else "preventive"
        if action == "replace":
            born, age = usage, 0.0


def simulate(rng):
    """Half of the buses are years old when records begin, and half of the events lack a meter."""
    equipment = ["equipment,type,unit,in_service,records_from"]
    readings = ["equipment,read_at,value,new_meter"]
    events = ["equipment,subsystem,kind,occurred_at,meter,action,restored_at"]
    total = 0.0
    for bus in range(BUSES):
        daily, age = rng.uniform(120, 260), int(rng.integers(700, 2500)) * (bus % 2)
        equipment.append(f"{bus},Bus,km,{(BEGIN - timedelta(age)).date()},{BEGIN.date()}")
        total += daily * DAYS
        swap = 913 if bus % 10 == 0 else np.inf

        def meter(day, daily=daily, age=age, swap=swap):
            return daily * (day - swap if day > swap else day + age)

        for day in range(0, DAYS + 1, 83):
            slip = 10 if (bus % 7, day) == (0, 498) else 1
            readings.append(f"{bus},{BEGIN + timedelta(day)},{meter(day) * slip:.1f},")
            if day == swap:
                readings.append(f"{bus},{BEGIN + timedelta(day)},0,yes")
        for name, truth in TRUTH.items():
            for usage, kind in events_until(rng, daily * (age + DAYS), *truth):
                if (day := usage / daily - age) > 0:
                    at = BEGIN + timedelta(day)
                    back = at + timedelta(hours=rng.exponential(REPAIR_HOURS))
                    value = f"{meter(day):.1f}" if rng.random() < 0.5 else ""
                    times = [f"{moment:%Y-%m-%d %H:%M:%S}" for moment in (at, back)]
                    events.append(f"{bus},{name},{kind},{times[0]},{value},{truth[0]},{times[1]}")
    return {"equipment": equipment, "readings": readings, "events": events}, total


def reliability(age):
    return np.exp(-sum((age / scale) ** shape for _, shape, scale, _ in TRUTH.values()))


def test_known_parameters_are_recovered(depot):
    files, exposure = simulate(np.random.default_rng(11))
    depot.parts(**{name: truth[0] for name, truth in TRUTH.items()})
    for kind, lines in files.items():
        depot.load(kind, "\n".join(lines))
    depot.run("analyze --as-of 2024-01-01 --confidence 0.99")

    for name, (_, shape, scale, _) in TRUTH.items():
        fit = depot.fit(name)
        assert fit["shape_lower"] < shape < fit["shape_upper"], name
        assert (fit["shape"], fit["scale"]) == pytest.approx((shape, scale), rel=0.15), name
        assert depot.indicator(name)["model"] == ("exponential" if shape == 1 else "weibull")

    whole = depot.indicator()
    assert whole["exposure"] == pytest.approx(exposure, rel=1e-6)
    assert whole["mttr_hours"] == pytest.approx(REPAIR_HOURS, rel=0.05)
    stops = len(files["events"]) - 1
    down = stops * REPAIR_HOURS / (BUSES * DAYS * 24)
    assert 1 - whole["availability"] == pytest.approx(down, rel=0.05)
    assert whole["mttf_lower"] < quad(reliability, 0, 3e5)[0] < whole["mttf_upper"]
    curve = depot.rows("select * from v_curves where subsystem is null")
    assert len(curve) > 20
    for point in curve:
        assert point["lower"] <= reliability(point["age"]) <= point["upper"]
        assert point["upper"] - point["lower"] < 0.1
    assert len(depot.found("meter_implausible")) == len(range(0, BUSES, 7))
