"""The demo's made-up power units: their true lives, their model, and the log that they keep.

The system and its lives are those of Stefanovych and Shcherbovskykh (2016).
"""

import math
from datetime import datetime, timedelta
from random import Random

from relstore.etl.demo import fleet, sites, upkeep
from relstore.etl.demo.fleet import Row
from relstore.etl.demo.sites import END, Part, stamp

TYPE = "Simulated power unit"
TAGS = tuple(f"P{number:02}" for number in range(1, 13))
IN_SERVICE = datetime(2022, 7, 1)
REPAIR_HOURS = 50  # the mean of an exponential
IDLE_SPEED = 0.4  # of the switch's ageing while the main generator works
_SEED = 2
_SITE = "Power station"


MAIN = Part("Generator 1", 1.2, 3000)
NEIGHBOUR = Part("Generator 2", 1.2, 3000)
SWITCH = Part("Switch", 1.3, 1000)
CONSUMER = Part("Consumer", 1.1, 50_000)
PARTS = (MAIN, NEIGHBOUR, SWITCH, CONSUMER)

_MAIN_DOWN = REPAIR_HOURS / (REPAIR_HOURS + MAIN.scale_hours * math.gamma(1 + 1 / MAIN.shape))
# A life fitted to the log is in the unit's hours, so it already holds this much of the load.
MEAN_SPEED = IDLE_SPEED * (1 - _MAIN_DOWN) + _MAIN_DOWN

MODEL = f"""\
# SIMULATED: two generators with function transfer. The switch feeds the consumer from
# Generator 2 while Generator 1 is down.
name = "{TYPE}"
unit = "h"
top = "No service"

[gates."No service"]
or = ["Consumer", "No power"]

[gates."No power"]
and = ["Generator 1", "No transfer"]

[gates."No transfer"]
or = ["Switch", "Generator 2"]

# The switch's logged life is at its average duty, {MEAN_SPEED:.2f} of full load.
# So its loads, {IDLE_SPEED} when idle and 1 when in use, are each divided by that.
[[loads]]
component = "Switch"
factor = {IDLE_SPEED / MEAN_SPEED:.3f}
while_up = "Generator 1"

[[loads]]
component = "Switch"
factor = {1 / MEAN_SPEED:.3f}
while_down = "Generator 1"

[causes]
consumer = ["Consumer"]
switch = ["Generator 1", "Switch"]
generators = ["Generator 1", "Generator 2"]
""" + "".join(
    f'\n[components."{part.name}"]\nlife = {{ subsystem = "{part.name}" }}\n'
    + f'repair = {{ subsystem = "{part.name}" }}\n' * (part is not CONSUMER)
    for part in PARTS
)


def tables() -> dict[str, list[Row]]:
    """The rows of each kind of import, in the order to load them. Always the same."""
    histories = [_History(tag) for tag in TAGS]
    for history in histories:
        history.run()
    events = [row for history in histories for row in history.events]
    events.sort(key=lambda row: row["occurred_at"])
    return {
        "fleets": [sites.site(_SITE)],
        "equipment": sites.units(TAGS, TYPE, _SITE, IN_SERVICE),
        "subsystems": [
            {"type": TYPE, "subsystem": part.name, "usual_action": "replace"}
            | upkeep.plan(part.name)
            for part in PARTS
        ],
        "readings": [row for history in histories for row in history.readings],
        "events": [{"ref": f"SIM-P{number:03}", **row} for number, row in enumerate(events, 1)],
    }


class _History:
    """One unit, from event to event. While it is stopped, its meter and its parts' ages stand."""

    def __init__(self, tag: str) -> None:
        self.readings: list[Row] = []
        self.events: list[Row] = []
        self._tag = tag
        self._random = Random(f"{_SEED} {tag}")
        self._now, self._meter = IN_SERVICE, 0.0
        self._down: set[Part] = set()
        # Of its life at full load, or of its repair.
        self._hours_left = {part: part.life(self._random) for part in PARTS}

    def run(self) -> None:
        for day in range((fleet.LAST_DAY - IN_SERVICE.date()).days + 1):
            evening = IN_SERVICE + timedelta(days=day, hours=23, minutes=30)
            if not day:
                self._read()
            if (evening + timedelta(days=1)).day == 1:
                self._run_to(evening)
                self._read()

    def _stopped(self) -> bool:
        down = self._down
        return CONSUMER in down or (MAIN in down and (SWITCH in down or NEIGHBOUR in down))

    def _speed(self, part: Part) -> float:
        if part in self._down:
            return 1
        if self._stopped():
            return 0
        return IDLE_SPEED if part is SWITCH and MAIN not in self._down else 1

    def _run_to(self, moment: datetime) -> None:
        while True:
            speeds = {part: speed for part in PARTS if (speed := self._speed(part))}
            due = {part: self._hours_left[part] / speed for part, speed in speeds.items()}
            first = min(due, key=due.__getitem__)
            hours = min(due[first], (moment - self._now) / timedelta(hours=1))
            for part, speed in speeds.items():
                self._hours_left[part] -= hours * speed
            self._meter += hours * (not self._stopped())
            if hours < due[first]:
                self._now = moment
                return
            self._now += timedelta(hours=hours)
            if first in self._down:
                self._down.remove(first)
                self._hours_left[first] = first.life(self._random)
            else:
                self._fail(first)

    def _fail(self, part: Part) -> None:
        self._down.add(part)
        self._hours_left[part] = self._random.expovariate(1 / REPAIR_HOURS)
        restored = self._now + timedelta(hours=self._hours_left[part])
        self.events.append(
            {
                "equipment": self._tag,
                "occurred_at": stamp(self._now),
                "subsystem": part.name,
                "meter": f"{self._meter:.1f}",
                "severity": "critical" if self._stopped() else "degraded",
                "restored_at": stamp(restored),
                "open": "yes" if restored > END else "",
            }
        )

    def _read(self) -> None:
        self.readings.append(
            {"equipment": self._tag, "read_at": stamp(self._now), "value": f"{self._meter:.1f}"}
        )
