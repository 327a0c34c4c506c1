"""The demo's made-up bunkering terminal: its lines' true lives, and the log that they keep."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from relstore.etl.demo import fleet, sites
from relstore.etl.demo.fleet import Row
from relstore.etl.demo.sites import END, row_of, stamp

TYPE = "Simulated bunkering line"
TAGS = ("L1", "L2", "L3", "L4")
IN_SERVICE = datetime(2023, 7, 1)
_SEED = 1
_SITE = "Bunkering terminal"
_BUSY = (0.9, 0.8, 0.7, 0.5)  # each line's chance of a job on any day
_PRODUCTS = ("VLSFO", "VLSFO", "MGO")
_VESSELS = 30
_TONNES_AN_HOUR = 28
_TEST_EVERY_DAYS = 182
_NEW_STRETCH, _BURST_STRETCH, _STRETCH_LIMIT = 2, 11, 10  # of a hose under test, in per cent
# The chance that each cause cancels a job, and that it stops one under way.
_CANCELS = {"weather": 0.014, "no_fuel": 0.006, "incompatible": 0.003}
_ABORTS = {"human": 0.006, "weather": 0.004, "fuel_quality": 0.003}
_HUMAN_SPILLS = 0.25


@dataclass(frozen=True)
class Part(sites.Part):
    sheet_mtbf: int
    repair_hours: int
    action: str
    mode: str
    spills: float  # the chance of a spill when it fails
    cost: int


PUMP = Part("Pump", 1, 3500, 4500, 5, "repair", "Seal leak", 0.1, 900)
HOSE = Part("Hose", 3, 900, 3000, 6, "replace", "Leak at a coupling", 0.4, 1400)
VALVES = Part("Gate valves", 1, 6000, 6000, 12, "repair", "Stuck", 0.05, 600)
PARTS = (PUMP, HOSE, VALVES)

_PLAN_FIELDS = ("part", "planned_cost", "failure_cost", "service_every_days", "overhaul_life")
# A burst hose costs the clean-up and the ship's time too.
_PLANS = {
    PUMP: ("Pump seal kit", "", "", "", 4000),
    HOSE: ("Bunker hose", 1400, 6000, _TEST_EVERY_DAYS, ""),
    VALVES: ("Valve seat", "", "", "", 8000),
}
# Name, cost, lead time, on hand and shelf life.
_SPARES = (
    ("Pump seal kit", 260, 14, 2, 730),
    ("Bunker hose", 1150, 40, 1, 1095),
    ("Valve seat", 180, 21, 1, 1825),
)

MODEL = f"""\
# SIMULATED: a line from a tanker truck to a ship. It works while all its parts do.
name = "{TYPE}"
top = "Line"

[blocks.Line]
series = [{", ".join(f'"{part.name}"' for part in PARTS)}]
""" + "".join(
    f'\n[components."{part.name}"]\nlife = {{ subsystem = "{part.name}" }}\n'
    f'repair = {{ subsystem = "{part.name}" }}\n'
    for part in PARTS
)


def tables() -> dict[str, list[Row]]:
    """The rows of each kind of import, in the order to load them. Always the same."""
    lines = [_Line(tag, busy) for tag, busy in zip(TAGS, _BUSY, strict=True)]
    for line in lines:
        line.run()
    return {
        "fleets": [sites.site(_SITE)],
        "parts": sites.stock(_SPARES),
        "equipment": sites.units(TAGS, TYPE, _SITE, IN_SERVICE),
        "subsystems": [
            {"type": TYPE, "subsystem": part.name, "usual_action": part.action}
            | row_of(("mtbf", "mttr"), (part.sheet_mtbf, part.repair_hours))
            | row_of(_PLAN_FIELDS, _PLANS[part])
            for part in PARTS
        ],
        "operations": [row for line in lines for row in line.operations],
        "events": [row for line in lines for row in line.events],
        "inspections": [row for line in lines for row in line.inspections],
    }


class _Line:
    """One line, day by day. It has no meter, and its parts age only while it pumps."""

    def __init__(self, tag: str, busy: float) -> None:
        self.operations: list[Row] = []
        self.events: list[Row] = []
        self.inspections: list[Row] = []
        self._tag, self._busy = tag, busy
        self._random = Random(f"{_SEED} {tag}")
        self._lives = {part: part.life(self._random) for part in PARTS}
        self._ages = dict.fromkeys(PARTS, 0.0)
        self._ready = IN_SERVICE

    def run(self) -> None:
        test_every = _TEST_EVERY_DAYS - self._random.randrange(12)
        for number in range((fleet.LAST_DAY - IN_SERVICE.date()).days + 1):
            day = IN_SERVICE + timedelta(days=number)
            if self._ready > day:
                continue
            if number % 30 == 15:
                self._inspect(day + timedelta(hours=5))
            if number and not number % test_every:
                self._event(HOSE, day + timedelta(hours=3), 1.5, "preventive", "repair").update(
                    description="Pressure test"
                )
            if self._random.random() < self._busy:
                self._job(day + timedelta(hours=7, minutes=5 * self._random.randrange(60)))

    def _cause(self, chances: dict[str, float]) -> str:
        return next((x for x, chance in chances.items() if self._random.random() < chance), "")

    def _job(self, start: datetime) -> None:
        draw = self._random
        job = {
            "ref": f"SIM-{self._tag}-{len(self.operations) + 1:03}",
            "equipment": self._tag,
            "vessel": f"Made-up ship {draw.randrange(_VESSELS) + 1}",
            "product": draw.choice(_PRODUCTS),
            "started_at": stamp(start),
        } | dict.fromkeys(("ended_at", "quantity_t", "outcome", "cause_group", "spill_litres"), "")
        self.operations.append(job)
        if cause := self._cause(_CANCELS):
            job.update(outcome="cancelled", cause_group=cause)
            return
        hours, cause = draw.triangular(3, 9, 6), self._cause(_ABORTS)
        if cause:
            hours *= draw.uniform(0.1, 0.9)
        spills = _HUMAN_SPILLS if cause == "human" else 0
        left = {part: self._lives[part] - self._ages[part] for part in PARTS}
        weakest = min(left, key=left.__getitem__)
        if left[weakest] < hours:
            hours, cause, spills = max(left[weakest], 0.1), "equipment", weakest.spills
        end = start + timedelta(minutes=round(hours * 60))
        for part in PARTS:
            self._ages[part] += hours
        job.update(
            ended_at=stamp(end),
            quantity_t=f"{hours * _TONNES_AN_HOUR * draw.uniform(0.9, 1.1):.1f}",
            outcome="aborted" if cause else "completed",
            cause_group=cause,
            spill_litres=f"{1 + draw.lognormvariate(3, 1):.0f}" if draw.random() < spills else "0",
        )
        if cause == "equipment":
            self._fail(weakest, end, job["ref"])

    def _fail(self, part: Part, at: datetime, operation: str) -> None:
        hours = part.repair_hours * self._random.uniform(0.5, 1.5)
        self._event(part, at, hours, "failure", part.action).update(
            mode=part.mode,
            severity="critical",
            cause_group="equipment",
            operation=operation,
            cost=f"{part.cost * self._random.uniform(0.9, 1.2):.0f}",
        )
        # A part that is only repaired has a steady rate, so a fresh life is right for it too.
        self._lives[part], self._ages[part] = part.life(self._random), 0.0

    def _event(self, part: Part, at: datetime, hours: float, kind: str, action: str) -> Row:
        self._ready = at + timedelta(hours=hours)
        event = {
            "ref": f"SIM-{self._tag}-W{len(self.events) + 1:02}",
            "equipment": self._tag,
            "occurred_at": stamp(at),
            "subsystem": part.name,
            "kind": kind,
            "action": action,
            "restored_at": stamp(self._ready),
            "open": "yes" if self._ready > END else "",
        } | dict.fromkeys(
            ("mode", "severity", "cause_group", "operation", "cost", "description"), ""
        )
        self.events.append(event)
        return event

    def _inspect(self, at: datetime) -> None:
        worn = self._ages[HOSE] / self._lives[HOSE]
        stretch = _NEW_STRETCH + (_BURST_STRETCH - _NEW_STRETCH) * worn
        self.inspections.append(
            {
                "equipment": self._tag,
                "subsystem": HOSE.name,
                "inspected_at": stamp(at),
                "parameter": "Elongation (%)",
                "value": f"{stretch + self._random.gauss(0, 0.1):.1f}",
                "limit": str(_STRETCH_LIMIT),
            }
        )
