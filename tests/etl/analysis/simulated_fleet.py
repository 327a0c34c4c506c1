"""Records of a simulated fleet with one Weibull subsystem, built without a store."""

from dataclasses import fields
from datetime import date, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from relstore.etl.analysis.estimating.study import study
from relstore.etl.analysis.forecasting import forecasts
from relstore.etl.analysis.histories import history, observation
from relstore.etl.findings import Findings
from relstore.store.records import DAY, Events, Node, Operations, Readings, Records, Unit
from relstore.store.vocabulary import CALENDAR_UNIT

BEGIN = date(2010, 1, 1)
PART = 1


def day(number):
    return BEGIN + timedelta(days=number)


def unit(number, measure=CALENDAR_UNIT, since=0, **changes):
    facts = dict.fromkeys(("fleet_id", "fleet_name", "currency", "records_from", "records_to"))
    facts |= {"retired": None, "in_service": day(since), "original_parts": False, **changes}
    return Unit(number, 1, "Bus", unit=measure, zone=ZoneInfo("UTC"), **facts)


def records(units, failures, readings=(), *, replaced=True, mtbf=None):
    """Failures are (unit, day), and readings (unit, day, value)."""
    origin = units[0].start_of(BEGIN)
    failed, read = np.reshape(sorted(failures), (-1, 2)), np.reshape(sorted(readings), (-1, 3))

    def keys(rows):
        return np.arange(len(rows)), rows[:, 0].astype(np.intp), origin + rows[:, 1] * DAY

    def each(value):
        return np.full(len(failed), value)

    blank = each(np.nan)
    events = Events(
        *keys(failed), each(PART), each(True), each(replaced), blank, blank, blank, each(False),
        blank, each(None), each(None),
    )  # fmt: skip
    meters = Readings(*keys(read), read[:, 2], np.zeros(len(read), dtype=bool))
    node = Node(PART, 1, "Pump", None, "replace" if replaced else "repair", mtbf, None)
    facts = {"units": units, "subsystems": [node], "readings": meters, "events": events}
    facts["operations"] = Operations(*[np.empty(0)] * len(fields(Operations)))
    # A forecast reads no other kind of record.
    return Records(**{field.name: facts.get(field.name) for field in fields(Records)})


def simulate(seed, shape, scale, *, count=40, days=2200, replaced=True, metered=False, ratios=(1,)):
    """The scale is in days. Units enter over the first year; fleets differ by `ratios`."""
    random = np.random.default_rng(seed)
    units, failures, readings = [], [], []
    for number in range(1, count + 1):
        since, fleet = int(random.integers(365)), number % len(ratios)
        pace = random.uniform(0.5, 1.5) if metered else 1.0
        facts = {"fleet_id": fleet + 1, "records_from": day(since), "records_to": day(days)}
        units.append(unit(number, "km" if metered else CALENDAR_UNIT, since, **facts))
        draws = random.exponential(size=400) / ratios[fleet]
        ages = (draws ** (1 / shape)).cumsum() if replaced else draws.cumsum() ** (1 / shape)
        failures += [(number, at) for at in since + ages * scale / pace if at < days]
        if metered:
            marks = [*range(since, days, 60), days]
            readings += [(number, at, 100 * pace * (at - since)) for at in marks]
    return records(units, failures, readings, replaced=replaced)


def outlook(known, number):
    """As of the end of the day with that number."""
    as_of, findings = day(number), Findings(1)
    built = history.build(known, known.units, observation.logs_of(known, as_of), as_of, findings)
    studied = study(built, known.subsystems, 0.9, findings)
    return forecasts.forecast(built, studied, as_of, 0.9, findings)


def unsteady(seed, spread, *, days=3300):
    """A fleet whose rate is multiplied by a new lognormal factor every year."""
    random = np.random.default_rng(seed)
    units = [unit(number, records_to=day(days)) for number in range(1, 21)]
    failures = []
    for year in range(days // 365):
        count = random.poisson(100 * random.lognormal(0, spread))
        at = 365 * (year + random.random(count))
        failures += zip(random.integers(1, 21, count), at, strict=True)
    return records(units, failures, replaced=False)
