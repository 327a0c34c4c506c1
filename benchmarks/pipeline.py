"""Import, analyse and report a SIMULATED national fleet: `python -m benchmarks.pipeline`."""

import argparse
import itertools
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pypdf import PdfReader
from sqlalchemy import text

from benchmarks import fleet
from benchmarks.processes import Step, measured
from benchmarks.timing import compile_relstore, machine
from relstore.store.database import Store, file_of
from tests import postgres

STEPS = ("import events", "import readings", "analyze", "report fleet")
MOST_GIGABYTES = {1.0: 1.5, 10.0: 6.0}
MOST_GROWTH = 12
PANDAS_UP_TO = 1  # at ten million it would take more memory than most machines have
SERVER = "shared_buffers = 2GB\nmax_wal_size = 8GB\n"  # as docs/postgresql.md advises

NewStore = Callable[[], AbstractContextManager[str]]  # the location of an empty database


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    most: float | None = None

    @property
    def missed(self) -> bool:
        return self.most is not None and self.value > self.most

    def __str__(self) -> str:
        target = "" if self.most is None else f"  at most {self.most:g}"
        return f"  {self.name:52}{self.value:8.3g}{target}{'  MISSED' * self.missed}"


@contextmanager
def _scratch() -> Iterator[Path]:
    # Beside the files, as the system's temporary folder may be in memory.
    fleet.CACHE.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=fleet.CACHE) as folder:
        yield Path(folder)


@contextmanager
def _sqlite() -> Iterator[NewStore]:
    @contextmanager
    def new() -> Iterator[str]:
        with _scratch() as folder:
            yield str(folder / "store.db")

    yield new


@contextmanager
def _postgresql() -> Iterator[NewStore]:
    with postgres.Server(durable=True, settings=SERVER) as server:

        @contextmanager
        def new() -> Iterator[str]:
            url = server.new_database()
            yield url
            server.drop(url)

        yield new


ENGINES = {"sqlite": _sqlite, "postgresql": _postgresql}


def _job(name: str, *arguments: str | Path) -> float:
    step = measured(name, sys.executable, "-m", "benchmarks.pipeline_jobs", *arguments)
    return float(step.printed.split()[-1])


def _report(store: str) -> tuple[Step, int]:
    """The step, and its pages."""
    with _scratch() as out:
        command = (fleet.RELSTORE, "report", "fleet", "--out", out, "--db", store)
        step = measured("report fleet", *command)
        if "Analysing" in step.printed:
            raise SystemExit("The report analysed again, so its time is not its own.")
        return step, len(PdfReader(next(out.glob("*.pdf"))).pages)


def _demo_seconds_a_page(new: NewStore) -> float:
    with new() as store, _scratch() as folder:
        _job("the demo's store", "demo", store, folder)
        reports = [_report(store) for _ in range(2)]  # the first may have to list the fonts
    seconds, pages = min((step.seconds, pages) for step, pages in reports)
    print(f"  The demo's report has {pages} pages.")
    return seconds / pages


def _stored_gigabytes(location: str, scale: float) -> float:
    """The store's size, if it holds every event and each type's results."""
    with Store(location, read_only=True) as store, store.reading() as connection:
        events = connection.scalar(text("SELECT count(*) FROM events"))
        fitted = connection.scalar(text("SELECT count(mtbf_lower) FROM v_indicators"))
        wanted = fleet.unit_count(scale) * fleet.EVENTS_A_UNIT, fleet.TYPES * (fleet.SUBSYSTEMS + 1)
        if (events, fitted) != wanted:
            raise SystemExit(f"Events and indicators: {events} and {fitted}, in place of {wanted}.")
        if path := file_of(store.url):
            return path.stat().st_size / 1e9
        return float(connection.scalar(text("SELECT pg_database_size(current_database())"))) / 1e9


def _at_scale(new: NewStore, scale: float, a_page: float) -> tuple[dict[str, Step], list[Figure]]:
    files = fleet.cached_files(scale)
    figures = []

    def target(most: float) -> float | None:
        return most if scale == 1 else None

    with new() as store:
        steps = fleet.load(files, store)
        steps["report fleet"], pages = _report(store)
        size = _stored_gigabytes(store, scale)
        if scale <= PANDAS_UP_TO:
            read = _job("pandas reads", "read", store)
            with new() as bare:
                load = _job("pandas loads", "load", bare, files / "events.csv")
            imported, analysed = steps["import events"].seconds, steps["analyze"].seconds
            figures += [
                Figure(f"import / read_csv + to_sql ({load:.1f} s)", imported / load, target(4)),
                Figure(f"analyze / read_sql ({read:.1f} s)", analysed / read, target(10)),
            ]
    slower = steps["report fleet"].seconds / pages / a_page
    return steps, [
        *figures,
        Figure("pages", pages, 39),
        Figure(f"time for a page / the demo's ({a_page:.2f} s)", slower, target(2)),
        *(Figure(f"{x}, GB", steps[x].gigabytes, MOST_GIGABYTES.get(scale)) for x in STEPS),
        Figure("the store, GB", size),
    ]


def _on_engine(engine: str, scales: list[float]) -> bool:
    """Whether every target was met."""
    met, before = True, {}
    with ENGINES[engine]() as new:
        print(f"\n{engine}: the demo", flush=True)
        a_page = _demo_seconds_a_page(new)
        for smaller, scale in itertools.pairwise([0, *scales]):
            print(f"\n{engine}: {fleet.unit_count(scale) * fleet.EVENTS_A_UNIT:,} events")
            steps, figures = _at_scale(new, scale, a_page)
            if round(smaller / scale, 9) == 0.1:
                growth = {x: steps[x].seconds / before[x].seconds for x in STEPS}
                figures += (Figure(f"{x} / a tenth's", growth[x], MOST_GROWTH) for x in STEPS)
            print(*figures, sep="\n", flush=True)
            met, before = met and not any(each.missed for each in figures), steps
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, nargs="+", default=[0.1, 1, 10])
    parser.add_argument("--engine", choices=ENGINES, nargs="+", default=list(ENGINES))
    options = parser.parse_args()
    if "postgresql" in options.engine and (missing := postgres.why_not()):
        raise SystemExit(missing)
    fleet.CACHE.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(fleet.CACHE).free < (needed := 3e9 * max(options.scale)):
        raise SystemExit(f"This needs {needed / 1e9:.0f} GB of free disk. Try a smaller --scale.")
    compile_relstore()
    print(f"{machine()}\nSimulated data. Elapsed time of whole commands.")
    met = [_on_engine(engine, sorted(options.scale)) for engine in options.engine]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
