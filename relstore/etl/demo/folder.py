"""The demo's files, written so that nobody's own file is lost."""

import csv
import io
from itertools import product
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.etl.demo import fleet, power, simulation, terminal

REPORTS = ("fleet", "spares", "bunkering")
_NOTE = "SIMULATED.txt"
_FLEET_REPORT = f"""\
# In the demo's store, `report fleet` leaves the lines to `report bunkering`.
based_on = "fleet"

[scope]
types = ["{fleet.TYPE}", "{power.TYPE}"]
"""


class Folder:
    """A folder that has been checked to have room for the demo."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.records: dict[Path, str] = {}  # the kind of each, in the order to load them
        self.models: dict[Path, str] = {}  # the type of each
        self.definitions = path / "my-reports"
        self._contents = {
            path / _NOTE: (_note() + _power_note() + _terminal_note()).encode(),
            self.definitions / "fleet.toml": _FLEET_REPORT.encode(),
        }
        for prefix, type_name, model, tables in (
            ("simulated", fleet.TYPE, fleet.MODEL, simulation.tables()),
            ("simulated-power", power.TYPE, power.MODEL, power.tables()),
            ("simulated-terminal", terminal.TYPE, terminal.MODEL, terminal.tables()),
        ):
            file = path / f"{prefix}-model.toml"
            self.models[file], self._contents[file] = type_name, model.encode()
            for kind, rows in tables.items():
                file = path / f"{prefix}-{kind}.csv"
                self.records[file], self._contents[file] = kind, _csv(rows)
        try:
            self._check()
        except OSError as error:
            raise self._unusable(error) from None

    def _check(self) -> None:
        for folder in (self.path, self.definitions):
            if folder.exists() and not folder.is_dir():
                raise RelstoreError(f"{folder} is a file. Name a folder: relstore demo NEW_FOLDER")
        in_the_way = [
            file
            for file, content in self._contents.items()
            if file.exists() and file.read_bytes() != content
        ]
        if not (self.path / _NOTE).exists():
            for report, suffix in product(REPORTS, ("html", "pdf", "xlsx")):
                in_the_way += sorted(self.path.glob(f"{report}*.{suffix}"))
            # Another store's definitions: ours would change its fleet report.
            in_the_way += sorted(self.definitions.glob("*"))
        if in_the_way:
            raise RelstoreError(
                f"The demo could overwrite {in_the_way[0]}, which is not as this demo writes it. "
                "Move that file, or name another folder: relstore demo NEW_FOLDER"
            )

    def make(self) -> None:
        try:
            self.definitions.mkdir(parents=True, exist_ok=True)
            for file, content in self._contents.items():
                file.write_bytes(content)
        except OSError as error:
            raise self._unusable(error) from None

    def _unusable(self, error: OSError) -> RelstoreError:
        return RelstoreError(
            f"The demo cannot use {error.filename or self.path}: {error.strerror}. "
            "Name another folder: relstore demo NEW_FOLDER"
        )


def _csv(rows: list[fleet.Row]) -> bytes:
    text = io.StringIO()
    fullest = max(rows, key=len)
    writer = csv.DictWriter(text, list(fullest), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _note() -> str:
    lives = "\n".join(
        f"  {part.name:<13} {part.shape:>5.1f} {part.scale_km:>10,}  {part.action}"
        for part in fleet.SUBSYSTEMS
    )
    preventive = "\n".join(
        f"{depot} replaces the {name.lower()} at an age of {km:,} km."
        for (depot, name), km in fleet.PREVENTIVE_KM.items()
    )
    return f"""\
The records of this demo are SIMULATED. They describe no real bus, power unit, ship or site.

`relstore demo` drew them for {len(fleet.BUSES)} buses, up to {fleet.LAST_DAY}, from these Weibull \
lives:

  subsystem     shape  scale, km  after a failure
{lives}

{preventive}
{" and ".join(fleet.BAD_BUSES)} have {fleet.HAZARD_OF_BAD_BUS} times the hazard of the others.
One reading has a digit too many, and one failure is entered twice, for the report to find.
The parts, their stock, the costs, the services and the measured brake linings are made up too.
A service changes no life, and a lining thins evenly up to the failure that was drawn for it.

Each simulated-KIND.csv shows the format that `relstore import FILE --kind KIND` reads, and
simulated-model.toml that of `relstore model attach`.
"""


def _power_note() -> str:
    lives = "\n".join(
        f"  {part.name:<13} {part.shape:>5.1f} {part.scale_hours:>10,}" for part in power.PARTS
    )
    idle, speed = power.IDLE_SPEED, f"{power.MEAN_SPEED:.2f}"
    logged = round(power.SWITCH.scale_hours / power.MEAN_SPEED, -2)
    return f"""
The simulated-power files are of {len(power.TAGS)} power units, in service since \
{power.IN_SERVICE.date()}. Each is the
function-transfer system of Stefanovych and Shcherbovskykh (2016), with these Weibull lives:

  subsystem     shape   scale, h
{lives}

Generator 1 feeds the consumer. While it is down, the switch brings in Generator 2. A failed part
is replaced in an exponential time with a mean of {power.REPAIR_HOURS} h, and the unit runs on if \
it can.
While it cannot, its hour meter stands and no part ages.

The switch's life above is at full load. While Generator 1 works, it ages at {idle} of that speed,
which makes {speed} on average. The log counts the unit's hours, so the life fitted to it is already
that much longer: a scale of about {logged:,.0f} h. So as not to count the light load twice, the
model's load factors are {idle} / {speed} while Generator 1 is up, and 1 / {speed} while it is down.

The log dates a new part from the failure of the old one, so the fitted lives include the wait for
it, and are about 2% too long.
"""


def _terminal_note() -> str:
    lives = "\n".join(
        f"  {part.name:<13} {part.shape:>5.1f} {part.scale_hours:>10,} {part.sheet_mtbf:>14,}"
        for part in terminal.PARTS
    )
    return f"""
The simulated-terminal files are of {len(terminal.TAGS)} bunkering lines, in service since \
{terminal.IN_SERVICE.date()}. They have
no meters: their hours are those of their operations. The Weibull lives are:

  subsystem     shape   scale, h  data sheet, h
{lives}

The data sheets are the example figures of Melnyk and Tymoshchuk (2019). The hose was made to wear
out far sooner than its sheet says, for the report to find. Each failure stops a transfer, and some
spill. Others are lost to weather, people, bad fuel, no fuel, and couplings that do not fit.
"""
