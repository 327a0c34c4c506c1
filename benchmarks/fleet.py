"""A SIMULATED national fleet, as CSV files and as a store: `python -m benchmarks.fleet [FOLDER]`.

At scale 1 it has 10,000 units of 20 types with 20 subsystems each, a million events and a million
readings. A subsystem is renewed at each failure, and some that wear are also replaced at a set age.
"""

import argparse
import csv
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import gamma

from benchmarks.processes import Step, measured
from relstore.store import migrate

SEED = 1
UNITS, TYPES, SUBSYSTEMS, FLEETS = 10_000, 20, 20, 25
EVENTS_A_UNIT = READINGS_A_UNIT = 100
FIRST_DAY, LAST_DAY = "2020-01-01", "2025-12-31"
CACHE = Path(__file__).parents[1] / "out" / "benchmarks"
RELSTORE = str(Path(sys.executable).with_name("relstore"))
KINDS = ("fleets", "parts", "equipment", "subsystems", "readings", "events")  # in import order

_START = np.datetime64(FIRST_DAY, "m")
_MINUTES = int((np.datetime64(LAST_DAY, "m") - _START).astype(int))
_ROWS_AT_ONCE = 200_000
_SHAPES = (0.8, 1.0, 1.5, 2.2, 3.2)
_MODES = ("leak", "wear", "crack", "no signal", "overheating", "seizure")
_CAUSES = ("ageing", "overload", "dirt", "poor assembly", "")

Table = Mapping[str, Any]  # columns, by heading


def tag(unit: int) -> str:
    return f"SIM-{unit + 1:05}"


def subsystem_name(number: int) -> str:
    """Every type has subsystems of these names."""
    return f"Subsystem {number + 1:02}"


def unit_count(scale: float) -> int:
    return max(TYPES, round(UNITS * scale))


class _Fleet:
    """Times are fractions of the period. Arrays of subsystems run over the types, then within."""

    def __init__(self, scale: float, seed: int) -> None:
        self.rng = rng = np.random.default_rng(seed)
        self.size = unit_count(scale)
        self.tags = np.array([tag(unit) for unit in range(self.size)])
        self.type_of = np.arange(self.size) % TYPES
        self.types = np.array([f"Simulated type {n + 1:02}" for n in range(TYPES)])
        self.fleets = np.array([f"Simulated depot {n + 1:02}" for n in range(FLEETS)])
        self.in_hours = np.arange(TYPES) % 4 == 3
        usual = np.where(self.in_hours, 12_000, 300_000)
        self.usage = usual[self.type_of] * rng.uniform(0.6, 1.4, self.size)  # in the whole period

        count = TYPES * SUBSYSTEMS
        self.names = np.tile([subsystem_name(n) for n in range(SUBSYSTEMS)], TYPES)
        self.parts = np.array([f"SIM-P{n + 1:03}" for n in range(count)])
        self.prices = rng.lognormal(5, 0.8, count).round(2)
        self.shapes = rng.choice(_SHAPES, count)
        self.scales = np.repeat(usual, SUBSYSTEMS) * rng.lognormal(0, 0.5, count)
        planned = (self.shapes > 2) & (rng.random(count) < 0.5)
        self.limits = np.where(planned, 0.9, np.inf)  # the age of replacement, in Weibull scales

    def tables(self) -> dict[str, Iterable[Table]]:
        """Each in pieces."""
        renewals = self._renewals()  # first, because it settles the scales
        small: dict[str, Table] = {
            "fleets": {"fleet": self.fleets, "currency": ["EUR"] * FLEETS},
            "parts": {
                "part": self.parts,
                "cost": self.prices,
                "lead_time_days": self.rng.integers(5, 60, len(self.parts)),
                "on_hand": self.rng.integers(0, 10 + self.size // 100, len(self.parts)),
            },
            "equipment": {
                "equipment": self.tags,
                "type": self.types[self.type_of],
                "fleet": self.rng.choice(self.fleets, self.size),
                "unit": np.where(self.in_hours, "h", "km")[self.type_of],
                "in_service": [FIRST_DAY] * self.size,
            },
            "subsystems": {
                "type": np.repeat(self.types, SUBSYSTEMS),
                "subsystem": self.names,
                "usual_action": ["replace"] * len(self.names),
                "part": self.parts,
                "overhaul_life": [
                    round(life) if np.isfinite(life) else "" for life in self.limits * self.scales
                ],
                "planned_cost": (1.2 * self.prices).round(2),
                "failure_cost": (4 * self.prices).round(2),
            },
        }
        starts = range(0, len(renewals[0]), _ROWS_AT_ONCE)
        events = (self._events(n, *(x[n : n + _ROWS_AT_ONCE] for x in renewals)) for n in starts)
        large = {"readings": self._readings(), "events": events}
        return {**{kind: [table] for kind, table in small.items()}, **large}

    def _renewals(self) -> tuple[Any, Any, Any, Any]:
        """The unit, subsystem, time and cause of each renewal, in order of time."""
        wanted = self.size * EVENTS_A_UNIT
        unit = np.repeat(np.arange(self.size), SUBSYSTEMS)
        node = self.type_of[unit] * SUBSYSTEMS + np.tile(np.arange(SUBSYSTEMS), self.size)
        pace = self.scales[node] / self.usage[unit]
        horizon = 1.5 * wanted / np.sum(1 / (pace * gamma(1 + 1 / self.shapes[node])))
        running, clock, rounds = np.arange(len(unit)), np.zeros(len(unit)), []
        while len(running):
            life, limit = self.rng.weibull(self.shapes[node[running]]), self.limits[node[running]]
            clock[running] += np.minimum(life, limit) * pace[running]
            within = clock[running] < horizon
            running = running[within]
            rounds.append((running, clock[running], (life < limit)[within]))
        place, at, failed = map(np.concatenate, zip(*rounds, strict=True))
        # Lives are shortened alike until the period holds just as many events as are wanted.
        first = np.argsort(at)[:wanted]
        end = at[first[-1]]
        self.scales /= end
        return unit[place[first]], node[place[first]], at[first] / end, failed[first]

    def _events(self, before: int, unit: Any, node: Any, at: Any, failed: Any) -> Table:
        rng, count = self.rng, len(at)
        occurred = np.ceil(at * _MINUTES)
        started = occurred + np.where(failed, rng.exponential(90, count), 0).round()
        restored = started + 10 + rng.lognormal(5, 0.7, count).round()
        still_open = failed & (restored > _MINUTES)

        def of_failures(words: tuple[str, ...]) -> Any:
            return np.where(failed, rng.choice(words, count), "")

        return {
            "ref": [f"SIM-W{before + n + 1:08}" for n in range(count)],
            "equipment": self.tags[unit],
            "subsystem": self.names[node],
            "kind": np.where(failed, "failure", "preventive"),
            "action": np.full(count, "replace"),
            "occurred_at": _times(occurred),
            "meter": self._meters(unit, occurred),
            "repair_started_at": np.where(still_open, "", _times(started)),
            "restored_at": np.where(still_open, "", _times(restored)),
            "open": np.where(still_open, "yes", ""),
            "mode": of_failures(_MODES),
            "cause": of_failures(_CAUSES),
            "cost": (self.prices[node] * (1 + rng.exponential(np.where(failed, 3, 0.2)))).round(2),
            "part": self.parts[node],
            "quantity": np.ones(count, int),
        }

    def _readings(self) -> Iterator[Table]:
        unit = np.arange(self.size)
        for visit in range(1, READINGS_A_UNIT + 1):
            minute = (visit * _MINUTES) // READINGS_A_UNIT - self.rng.integers(0, 1440, self.size)
            value = self._meters(unit, minute)
            yield {"equipment": self.tags, "read_at": _times(minute), "value": value}

    def _meters(self, unit: Any, minutes: Any) -> Any:
        return (self.usage[unit] * minutes / _MINUTES).round(1)


def _times(minutes: Any) -> Any:
    return np.datetime_as_string(_START + minutes.astype("timedelta64[m]"))


def write_files(folder: Path, scale: float = 1, seed: int = SEED) -> None:
    """One `KIND.csv` for each of `KINDS`. Times carry no offset, and are in UTC."""
    folder.mkdir(parents=True, exist_ok=True)
    for kind, pieces in _Fleet(scale, seed).tables().items():
        with (folder / f"{kind}.part").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            for table in pieces:
                if not file.tell():
                    writer.writerow(table)
                columns = (np.asarray(column).tolist() for column in table.values())
                writer.writerows(zip(*columns, strict=True))
        (folder / f"{kind}.part").replace(folder / f"{kind}.csv")


def cached_files(scale: float, folder: Path | None = None) -> Path:
    folder = folder or _cache(scale)
    if not all((folder / f"{kind}.csv").exists() for kind in KINDS):
        # In a process of its own, whose memory the later ones cannot inherit.
        options = ("--files-only", "--scale", str(scale), folder)
        measured("simulate", sys.executable, "-m", __spec__.name, *options)
    return folder


def load(files: Path, store: str) -> dict[str, Step]:
    """Make a store, import the files and analyse them."""
    migrate.create(store, "UTC", simulated=True)
    commands = {f"import {x}": ("import", str(files / f"{x}.csv"), "--kind", x) for x in KINDS}
    commands["analyze"] = ("analyze", "--as-of", LAST_DAY)
    return {name: measured(name, RELSTORE, *x, "--db", store) for name, x in commands.items()}


def cached_store(scale: float = 1, folder: Path | None = None) -> Path:
    """An analysed store, built only if the folder has none. Copy it before writing to it."""
    folder = folder or _cache(scale)
    if not (folder / "store.db").exists():
        print(f"Building a simulated fleet of {unit_count(scale):,} units in {folder}", flush=True)
        for left in folder.glob("unfinished.db*"):
            left.unlink()
        load(cached_files(scale, folder), str(folder / "unfinished.db"))
        (folder / "unfinished.db").replace(folder / "store.db")
    return folder / "store.db"


def _cache(scale: float) -> Path:
    return CACHE / f"fleet-{scale:g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="default: under out/benchmarks")
    parser.add_argument("--scale", type=float, default=1, help="1 is 10,000 units")
    parser.add_argument("--files-only", action="store_true", help="build no store")
    options = parser.parse_args()
    if options.files_only:
        write_files(options.folder or _cache(options.scale), options.scale)
    else:
        print(cached_store(options.scale, options.folder))


if __name__ == "__main__":
    main()
