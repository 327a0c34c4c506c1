"""The demo's files, written so that nobody's own file is lost."""

import csv
import io
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.etl.demo import fleet, simulation

REPORT = "fleet"
_NOTE = "SIMULATED.txt"


class Folder:
    """A folder that has been checked to have room for the demo."""

    def __init__(self, path: Path) -> None:
        self.path = path
        tables = simulation.tables()
        self.records = {kind: path / f"simulated-{kind}.csv" for kind in tables}
        self.model = path / "simulated-model.toml"
        self._contents = {path / _NOTE: _note().encode(), self.model: fleet.MODEL.encode()} | {
            self.records[kind]: _csv(rows) for kind, rows in tables.items()
        }
        try:
            self._check()
        except OSError as error:
            raise self._unusable(error) from None

    def _check(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise RelstoreError(f"{self.path} is a file. Name a folder: relstore demo NEW_FOLDER")
        in_the_way = [
            file
            for file, content in self._contents.items()
            if file.exists() and file.read_bytes() != content
        ]
        if not (self.path / _NOTE).exists():
            for suffix in ("html", "pdf"):
                in_the_way += sorted(self.path.glob(f"{REPORT}*.{suffix}"))
        if in_the_way:
            raise RelstoreError(
                f"The demo could overwrite {in_the_way[0]}, which is not as this demo writes it. "
                "Move that file, or name another folder: relstore demo NEW_FOLDER"
            )

    def make(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            for file, content in self._contents.items():
                file.write_bytes(content)
        except OSError as error:
            raise self._unusable(error) from None

    def _unusable(self, error: OSError) -> RelstoreError:
        return RelstoreError(
            f"The demo cannot use {error.filename or self.path}: {error.strerror}. "
            "Name another folder: relstore demo NEW_FOLDER"
        )


def _csv(rows: list[simulation.Row]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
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
The records of this demo are SIMULATED. They describe no real bus or depot.

`relstore demo` drew them for {len(fleet.BUSES)} buses, up to {fleet.LAST_DAY}, from these Weibull \
lives:

  subsystem     shape  scale, km  after a failure
{lives}

{preventive}
{" and ".join(fleet.BAD_BUSES)} have {fleet.HAZARD_OF_BAD_BUS} times the hazard of the others.
One reading has a digit too many, and one failure is entered twice, for the report to find.

Each simulated-KIND.csv shows the format that `relstore import FILE --kind KIND` reads, and
simulated-model.toml that of `relstore model attach`.
"""
