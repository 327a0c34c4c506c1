"""Sets up a type, its subsystems, parts, model and reports from `templates/starters`.

It adds only what is missing, so it changes nothing of the user's and can finish a stopped run.
"""

import csv
import tempfile
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from relstore import _resources
from relstore.drafts import write_whole
from relstore.errors import RelstoreError
from relstore.etl import models
from relstore.etl.importing.files import import_file
from relstore.sheets import ReadOptions
from relstore.store import known
from relstore.store.database import Store
from relstore.store.vocabulary import name_key


@dataclass(frozen=True)
class Starter:
    name: str
    type_name: str
    unit: str
    tag_prefix: str
    units_file: str
    report: str
    # Data sheets need their own unit of usage, and give a report as soon as there is one unit.
    has_sheets: bool

    @property
    def folder(self) -> Path:
        return _resources.folder("templates") / "starters" / self.name

    def column(self, table: str, heading: str) -> list[str]:
        lines = (self.folder / f"{table}.csv").read_text("utf-8").splitlines()
        return [row[heading] for row in csv.DictReader(lines)]


STARTERS = {
    starter.name: starter
    for starter in (
        Starter("bunkering", "Bunkering line", "h", "LINE", "lines.csv", "bunkering", True),
        Starter("bus-fleet", "Bus", "km", "BUS", "buses.csv", "fleet", False),
    )
}


@dataclass
class SetUp:
    """What was added, and what was there already."""

    tag: str  # a unit of the type: in the store, or else in `units_file`
    subsystems: list[str] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)
    equipment: list[str] = field(default_factory=list)
    model: bool = False
    units_file: Path | None = None
    files: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def find(name: str) -> Starter:
    if starter := STARTERS.get(name.strip().lower()):
        return starter
    raise RelstoreError(f"There is no template {name!r}. Choose from: {', '.join(STARTERS)}.")


def example_figures(type_name: str, subsystem: str) -> dict[str, float]:
    """The figures that a template gives a subsystem."""
    return {
        heading: float(starter.column("subsystems", heading)[place])
        for starter in STARTERS.values()
        if starter.has_sheets and starter.type_name == type_name
        for place, name in enumerate(starter.column("subsystems", "subsystem"))
        if name_key(name) == name_key(subsystem)
        for heading in ("mtbf", "mttr", "overhaul_life")
    }


def left_as_examples(type_name: str, mtbfs: dict[str, float | None]) -> list[str]:
    """Those of a type's subsystems whose data-sheet MTBF is the one that its template gives."""
    return [
        name
        for starter in STARTERS.values()
        if starter.has_sheets and starter.type_name == type_name
        for name in starter.column("subsystems", "subsystem")
        if mtbfs.get(name) == example_figures(type_name, name)["mtbf"]
    ]


def is_template_model(text: str) -> bool:
    texts = ((x.folder / "model.toml").read_text("utf-8") for x in STARTERS.values())
    return text.splitlines() in map(str.splitlines, texts)


def set_up(store: Store, starter: Starter, reports: Path, tables: Path) -> SetUp:
    """Definitions go into the folder `reports`, and a table for the user's units into `tables`."""
    there = known.read_known(store, starter.type_name)
    if starter.has_sheets and (other := there.units - {starter.unit}):
        raise RelstoreError(
            f'The store counts the type "{starter.type_name}" in {min(other)}, but the '
            f"template's figures are in {starter.unit}. Start a new store with --db, or load "
            "your own figures with: relstore import FILE --kind subsystems"
        )
    tags = (f"{starter.tag_prefix}-{number}" for number in count(1))
    done = SetUp(there.first_tag or next(x for x in tags if name_key(x) not in there.tags))
    names = starter.column("subsystems", "subsystem")
    if not there.subsystems:
        done.parts = [x for x in starter.column("parts", "part") if name_key(x) not in there.parts]
        for part in done.parts:
            only = ReadOptions(wheres=(f"part={part}",))
            import_file(store, starter.folder / "parts.csv", "parts", only)
        import_file(store, starter.folder / "subsystems.csv", "subsystems")
        done.subsystems = names
    if not there.first_tag:
        table = "equipment,type,unit,fleet,in_service\n"
        table += f"{done.tag},{starter.type_name},{starter.unit},,\n"
        if starter.has_sheets:
            _import_units(store, starter.units_file, table)
            done.equipment = [done.tag]
        if _put(tables / starter.units_file, table.encode(), done):
            done.units_file = tables / starter.units_file
    ours = not there.subsystems or there.subsystems == set(map(name_key, names))
    if ours and not there.had_model:
        model, reason = str(starter.folder / "model.toml"), f"The template {starter.name}"
        done.model = models.attach(store, model, starter.type_name, {}, reason=reason)[2]
    for source in sorted((starter.folder / "reports").glob("*.toml")):
        _put(reports / source.name, source.read_bytes(), done)
    return done


def _import_units(store: Store, name: str, table: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(table, "utf-8")
        import_file(store, Path(folder, name), "equipment")


def _put(path: Path, content: bytes, done: SetUp) -> bool:
    """Write a file unless one is there. Return whether it now holds `content`."""
    try:
        if path.exists():
            done.kept.append(path)
            return path.read_bytes() == content
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, content, replace=False)
    except OSError as error:
        done.problems.append(
            f"{path} was not written ({error.filename}: {error.strerror}). "
            "Mend that, and run this command again."
        )
        return False
    done.files.append(path)
    return True
