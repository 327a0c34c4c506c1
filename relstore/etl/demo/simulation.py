"""Runs the demo's buses day by day, and keeps the log that their depots would."""

import math
from datetime import date, datetime, time, timedelta
from random import Random

from relstore.etl.demo import fleet, sites, upkeep
from relstore.etl.demo.fleet import Bus, Row, Subsystem
from relstore.etl.demo.sites import END, stamp

_LEAVES_DEPOT = time(5)
_HOURS_ON_ROAD = 18
# Nothing is logged in the small hours, where a change of clocks would make a time ambiguous.
_WORKSHOP_OPENS, _WORKSHOP_CLOSES = time(6), time(22)
_SEVERITY_WEIGHTS = {"critical": 3, "degraded": 5, "incipient": 2}
_PREVENTIVE_SHARE = 0.55  # of a failure's cost and repair time
_DELIVERY_HOURS = 200
(_BRAKES,) = (part for part in fleet.SUBSYSTEMS if part.name == "Brakes")


def tables() -> dict[str, list[Row]]:
    """The rows of each kind of import, in the order to load them. Always the same."""
    histories = [_History(bus) for bus in fleet.BUSES]
    for history in histories:
        history.run()
    readings = [row for history in histories for row in history.readings]
    events = [row for history in histories for row in history.events]
    _add_mistakes(readings, events)
    events.sort(key=lambda row: row["occurred_at"])
    logged = [{"ref": f"SIM-{number:04}", **row} for number, row in enumerate(events, 1)]
    logged += (row for history in histories for row in history.workshop.services)
    return {
        "parts": sites.stock(upkeep.SPARES),
        "fleets": [
            {"fleet": name, "timezone": fleet.TIMEZONE, "currency": fleet.CURRENCY}
            for name in (fleet.NORTH, fleet.SOUTH)
        ],
        "equipment": [
            {
                "equipment": bus.tag,
                "type": fleet.TYPE,
                "fleet": bus.depot,
                "unit": "km",
                "in_service": str(bus.in_service),
                "records_from": str(bus.in_service),
                "retired": str(bus.retired or ""),
                "original_parts": "yes",
            }
            for bus in fleet.BUSES
        ],
        "subsystems": [
            {"type": fleet.TYPE, "subsystem": part.name, "usual_action": part.action}
            | upkeep.plan(part.name)
            for part in fleet.SUBSYSTEMS
        ],
        "readings": readings,
        "events": sorted(logged, key=lambda row: row["occurred_at"]),
        "inspections": [row for history in histories for row in history.workshop.inspections],
    }


def _add_mistakes(readings: list[Row], events: list[Row]) -> None:
    """One reading with a digit too many, and one failure entered twice."""
    [row for row in readings if row["equipment"] == "B118"][30]["value"] += "0"
    failures = [row for row in events if row["equipment"] == "B109" and row["kind"] == "failure"]
    events.append(failures[len(failures) // 2])


def _after_work(start: datetime, hours: float) -> datetime:
    """When so many hours have passed with the workshop open."""
    left = timedelta(hours=hours)
    while True:
        start = max(start, datetime.combine(start.date(), _WORKSHOP_OPENS))
        today = max(datetime.combine(start.date(), _WORKSHOP_CLOSES) - start, timedelta())
        if left < today:
            return start + left
        left -= today
        start = datetime.combine(start.date() + timedelta(days=1), _WORKSHOP_OPENS)


class _History:
    """One bus. Distances are kilometres since new, whatever its odometer shows."""

    def __init__(self, bus: Bus) -> None:
        self.readings: list[Row] = []
        self.events: list[Row] = []
        self.workshop = upkeep.Workshop(bus)
        self._bus = bus
        self._random = Random(f"{fleet.SEED} {bus.tag}")
        self._km = 0.0
        self._odometer_fitted_at = 0.0
        self._back_at = datetime.min
        self._renewed_at = dict.fromkeys(fleet.SUBSYSTEMS, 0.0)
        self._fails_at = {part: self._next_failure(part) for part in fleet.SUBSYSTEMS}

    def run(self) -> None:
        bus = self._bus
        daily_km = self._random.uniform(140, 200)
        day = bus.in_service
        self._read(day, time(4, 30))
        while day <= (bus.retired or fleet.LAST_DAY):
            if day == bus.new_odometer:
                self._odometer_fitted_at = self._km
                self._read(day, time(4, 30), new_meter=True)
            leaves = datetime.combine(day, _LEAVES_DEPOT)
            if leaves >= self._back_at:
                fitted = self._renewed_at[_BRAKES]
                worn = (self._km - fitted) / (self._fails_at[_BRAKES] - fitted)
                self.workshop.visit(day, self._km, self._odometer(), worn)
                self._spend_day(leaves, daily_km * self._random.uniform(0.7, 1.3))
            if (day + timedelta(days=1)).day == 1:
                self._read(day, time(23, 30))
            day += timedelta(days=1)

    def _next_failure(self, part: Subsystem) -> float:
        """Where the Weibull's cumulative hazard has grown by an exponential amount."""
        renewed_at = self._renewed_at[part]
        so_far = math.pow((self._km - renewed_at) / part.scale_km, part.shape)
        more = self._random.expovariate(self._bus.hazard_factor)
        return renewed_at + part.scale_km * math.pow(so_far + more, 1 / part.shape)

    def _spend_day(self, leaves: datetime, km: float) -> None:
        for part, renewed_at in self._renewed_at.items():
            interval = fleet.PREVENTIVE_KM.get((self._bus.depot, part.name), math.inf)
            if self._km - renewed_at >= interval:
                self._work(part, "preventive", leaves + timedelta(hours=3))
                return
        part, fails_at = min(self._fails_at.items(), key=lambda item: item[1])
        share = (fails_at - self._km) / km
        self._km = min(self._km + km, fails_at)
        if share <= 1:
            self._work(part, "failure", leaves + timedelta(hours=share * _HOURS_ON_ROAD))

    def _work(self, part: Subsystem, kind: str, occurred: datetime) -> None:
        draw = self._random
        mode = cause = severity = ""
        if kind == "failure":
            size, wait = 1.0, draw.lognormvariate(math.log(5), 1.0)
            if part.action == "replace" and occurred.date() >= fleet.OUT_OF_STOCK:
                wait += _DELIVERY_HOURS
            ((mode, cause),) = draw.choices(part.modes, range(len(part.modes), 0, -1))
            (severity,) = draw.choices([*_SEVERITY_WEIGHTS], [*_SEVERITY_WEIGHTS.values()])
        else:
            size, wait = _PREVENTIVE_SHARE, 0.0
        started = _after_work(occurred, wait)
        hours = size * part.repair_hours * draw.lognormvariate(0, 0.5)
        cost = size * part.cost * draw.lognormvariate(0, 0.3)
        self._back_at = _after_work(started, hours)
        is_open = self._back_at > END
        self.events.append(
            {
                "equipment": self._bus.tag,
                "occurred_at": stamp(occurred),
                "subsystem": part.name,
                "kind": kind,
                "action": part.action,
                "meter": self._odometer(),
                "mode": mode,
                "cause": cause,
                "severity": severity,
                "repair_started_at": stamp(started),
                "restored_at": stamp(self._back_at),
                "open": "yes" if is_open else "",
                "cost": "" if is_open else f"{cost:.2f}",
            }
        )
        if part.action == "replace":
            self._renewed_at[part] = self._km
        self._fails_at[part] = self._next_failure(part)

    def _odometer(self) -> str:
        return f"{self._km - self._odometer_fitted_at:.0f}"

    def _read(self, day: date, at: time, *, new_meter: bool = False) -> None:
        self.readings.append(
            {
                "equipment": self._bus.tag,
                "read_at": stamp(datetime.combine(day, at)),
                "value": self._odometer(),
                "new_meter": "yes" if new_meter else "",
            }
        )
