"""The demo's made-up fleet, and the true lives that its records are drawn from."""

from dataclasses import dataclass
from datetime import date

Row = dict[str, str]

SEED = 1
LAST_DAY = date(2025, 6, 30)
TIMEZONE = "Europe/Amsterdam"
CURRENCY = "EUR"
# The type's name is in every view and table, so the label goes wherever a figure does.
TYPE = "Simulated bus"
NORTH, SOUTH = "North depot", "South depot"
HAZARD_OF_BAD_BUS = 2.5
# From this day, a part that needs replacing is not in stock, so that some repair is left open.
OUT_OF_STOCK = date(2025, 6, 26)


@dataclass(frozen=True)
class Subsystem:
    name: str
    action: str
    shape: float
    scale_km: float
    repair_hours: float  # median
    cost: float  # median
    modes: tuple[tuple[str, str], ...]  # each with its cause, the commonest first


SUBSYSTEMS = (
    Subsystem(
        "Engine", "repair", 1.6, 110_000, 16, 1400,
        (("Overheating", "Blocked radiator"), ("Oil leak", "Aged seal"),
         ("Loss of power", "Fouled injector")),
    ),
    Subsystem(
        "Transmission", "replace", 2.2, 240_000, 30, 5200,
        (("Slipping", "Worn clutch pack"), ("No gear engages", "Sticking valve")),
    ),
    Subsystem(
        "Suspension", "replace", 2.4, 75_000, 7, 780,
        (("Air leak", "Cracked bellows"), ("Knocking", "Worn bush"),
         ("Poor damping", "Leaking damper")),
    ),
    Subsystem(
        "Steering", "repair", 1.0, 120_000, 5, 460,
        (("Pulls to one side", "Kerb strike"), ("Heavy steering", "Damaged hose")),
    ),
    Subsystem(
        "Brakes", "replace", 3.0, 48_000, 4, 540,
        (("Weak braking", "Worn linings"), ("Binding", "Seized caliper"),
         ("Judder", "Scored disc")),
    ),
    Subsystem(
        "Electrics", "repair", 0.7, 20_000, 2, 170,
        (("Door does not close", "Loose connector"), ("Does not start", "Poor earth"),
         ("Lights out", "Chafed wire")),
    ),
)  # fmt: skip

# Only one depot renews brakes before they fail, so that the two have something to compare.
PREVENTIVE_KM = {(NORTH, "Brakes"): 35_000}


@dataclass(frozen=True)
class Bus:
    tag: str
    depot: str
    in_service: date
    retired: date | None
    hazard_factor: float
    new_odometer: date | None


BAD_BUSES = ("B107", "B122")
_DELIVERIES = (
    [date(2020, 7, 1)] * 16
    + [date(2021, 3, 15)] * 10
    + [date(2022, 2, 7)] * 8
    + [date(2023, 5, 2)] * 6
)
_RETIRED = {"B104": date(2024, 9, 30)}
_NEW_ODOMETER = {"B112": date(2023, 4, 1)}
BUSES = tuple(
    Bus(
        tag=(tag := f"B{number}"),
        depot=NORTH if number % 2 else SOUTH,
        in_service=delivered,
        retired=_RETIRED.get(tag),
        hazard_factor=HAZARD_OF_BAD_BUS if tag in BAD_BUSES else 1.0,
        new_odometer=_NEW_ODOMETER.get(tag),
    )
    for number, delivered in enumerate(_DELIVERIES, start=101)
)

MODEL = """\
# SIMULATED: a made-up model of what takes the demo's bus off the road.
name = "Simulated bus"
unit = "km"
top = "Bus"

[blocks.Bus]
series = ["Engine", "Transmission", "Suspension", "Steering", "Brakes", "Power"]

[blocks.Power]
parallel = ["Electrics", "Reserve circuit"]

# It is in no log, so its life is written here.
[components."Reserve circuit"]
life = { distribution = "exponential", mean = 400000 }
""" + "".join(
    f'\n[components.{part.name}]\nlife = {{ subsystem = "{part.name}" }}\n' for part in SUBSYSTEMS
)
