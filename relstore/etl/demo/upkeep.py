"""The demo's made-up stores and costs, and the services and inspections of its buses."""

from datetime import date, timedelta
from random import Random

from relstore.etl.demo import fleet
from relstore.etl.demo.fleet import Row

_ENGINE_SERVICE_KM, _STEERING_SERVICE_DAYS = 50_000, 180
_NEW_LINING, _FAILED_LINING, _LINING_LIMIT = 18, 3, 5  # in millimetres
_INSPECT_EVERY = timedelta(days=45)
_INSPECTED_FROM = date(2025, 1, 1)

_PLAN_FIELDS = (
    "part", "planned_cost", "failure_cost", "service_every", "service_every_days", "overhaul_life",
)  # fmt: skip
# A failure's cost takes in the tow and the lost service, so it is above the workshop's bill.
_PLANS: dict[str, dict[str, str | int]] = {
    "Engine": {"service_every": _ENGINE_SERVICE_KM},
    "Transmission": {
        "part": "Gearbox", "planned_cost": 5200, "failure_cost": 6000, "overhaul_life": 300_000,
    },
    "Suspension": {"part": "Air spring", "planned_cost": 430, "failure_cost": 1100},
    "Steering": {"service_every_days": _STEERING_SERVICE_DAYS},
    "Brakes": {"part": "Brake kit", "planned_cost": 300, "failure_cost": 1100},
    "Generator 1": {"part": "Alternator", "planned_cost": 1100, "failure_cost": 1300},
    "Generator 2": {"part": "Alternator", "planned_cost": 1100, "failure_cost": 1300},
    "Switch": {"part": "Contactor", "planned_cost": 200, "failure_cost": 260},
}  # fmt: skip
# Name, cost, lead time, on hand and shelf life.
SPARES = (
    ("Gearbox", 3900, 45, 2, ""),
    ("Air spring", 310, 21, 3, 730),
    ("Brake kit", 190, 14, 4, ""),
    ("Alternator", 850, 30, 14, ""),
    ("Contactor", 120, 10, 16, ""),
)


def plan(subsystem: str) -> Row:
    return {field: str(_PLANS.get(subsystem, {}).get(field, "")) for field in _PLAN_FIELDS}


class Workshop:
    """Looks over one bus before it leaves. Nothing that it does changes when the bus fails."""

    def __init__(self, bus: fleet.Bus) -> None:
        self.services: list[Row] = []
        self.inspections: list[Row] = []
        self._tag = bus.tag
        self._random = Random(f"{fleet.SEED} {bus.tag} workshop")
        self._engine_km = self._early(_ENGINE_SERVICE_KM)
        self._steering_on = bus.in_service + timedelta(self._early(_STEERING_SERVICE_DAYS))
        self._inspect_on = _INSPECTED_FROM + _INSPECT_EVERY * self._random.random()

    def _early(self, interval: float) -> float:
        """Mostly a little before it is due, and now and then after."""
        return interval * self._random.uniform(0.9, 1.03)

    def visit(self, day: date, km: float, odometer: str, brakes_worn: float) -> None:
        """`brakes_worn` is the share of their life that the brakes have used."""
        if km >= self._engine_km:
            self._engine_km = km + self._early(_ENGINE_SERVICE_KM)
            self._service("Engine", day, odometer)
        elif day >= self._steering_on:
            self._steering_on = day + timedelta(self._early(_STEERING_SERVICE_DAYS))
            self._service("Steering", day, odometer)
        if day >= self._inspect_on:
            self._inspect_on = day + _INSPECT_EVERY
            lining = _NEW_LINING - (_NEW_LINING - _FAILED_LINING) * brakes_worn
            self.inspections.append(
                {
                    "equipment": self._tag,
                    "subsystem": "Brakes",
                    "inspected_at": f"{day} 04:45",
                    "parameter": "Lining (mm)",
                    "value": f"{lining + self._random.gauss(0, 0.2):.1f}",
                    "limit": str(_LINING_LIMIT),
                }
            )

    def _service(self, subsystem: str, day: date, odometer: str) -> None:
        self.services.append(
            {
                "ref": f"SIM-{self._tag}-{len(self.services) + 1:02}",
                "equipment": self._tag,
                "occurred_at": f"{day} 04:00",
                "subsystem": subsystem,
                "kind": "preventive",
                "action": "repair",
                "meter": odometer,
                "restored_at": f"{day} 05:00",
            }
        )
