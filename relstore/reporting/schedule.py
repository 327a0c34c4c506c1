"""Issues every periodic report that is due and not yet issued."""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.etl.analysis.current import analyze_today
from relstore.etl.analysis.run import Tell, today_in
from relstore.periods import Period
from relstore.reporting import definition, files
from relstore.reporting.definition import Definition
from relstore.reporting.issue import Choices, write_report
from relstore.store import issued, outline
from relstore.store.database import Store
from relstore.store.locks import job_lock


@dataclass(frozen=True)
class Done:
    report: str
    period: str | None
    id: int | None = None
    files: Sequence[Path] = ()


@dataclass(frozen=True)
class Failed:
    report: str | None  # None for the day's analysis
    period: str | None
    error: str


@dataclass
class Round:
    """What one `relstore run` did."""

    busy: bool = False  # another one is at work, so this one did nothing
    issued: list[Done] = field(default_factory=list)
    failed: list[Failed] = field(default_factory=list)

    @contextmanager
    def trying(self, report: str | None, period: str | None = None) -> Iterator[None]:
        try:
            yield
        except RelstoreError as error:
            self.failed.append(Failed(report, period, str(error)))
        except Exception:  # a fault of ours in one report must not hold back the others
            self.failed.append(Failed(report, period, traceback.format_exc().rstrip()))


def run_due(
    store: Store, out: Path, definitions: Path | None, choices: Choices, dry_run: bool, tell: Tell
) -> Round:
    files.check_folder(out)
    choices.applied(definition.find("fleet"))  # a bad choice is refused once, not for each report
    done = Round()
    folder = definition.user_folder(store, definitions)
    if dry_run:
        done.issued += [Done(name, x.name) for name, x in _due(store, folder, choices, done)]
        return done
    with job_lock(store, "reports") as ours:
        if not ours:
            return Round(busy=True)
        _write_the_unwritten(store, out, done)
        with done.trying(None):
            analyze_today(store, tell)
        for name, period in _due(store, folder, choices, done):
            tell(f"Issuing {name} for {period.name}.")
            with done.trying(name, period.name):
                written = write_report(
                    store, name, out, period=period, choices=choices, definitions=folder,
                    scheduled=True,
                )  # fmt: skip
                done.issued.append(Done(name, period.name, written.id, written.files))
                if written.problem:
                    raise RelstoreError(written.problem)
    return done


def _write_the_unwritten(store: Store, out: Path, done: Round) -> None:
    """Finish for a run that was stopped between recording a report and writing its files."""
    for report in issued.read_issued(store):
        if report.scheduled and not report.written_at:
            with done.trying(report.name, report.period):
                paths = files.write_all(out, issued.read_files(store, report.id))
                issued.mark_written(store, report.id)
                done.issued.append(Done(report.name, report.period, report.id, paths))


def _due(store: Store, folder: Path, choices: Choices, done: Round) -> list[tuple[str, Period]]:
    groups, earlier = outline.read_groups(store), issued.read_issued(store)
    # A period is over only when it is over for every fleet.
    today = today_in(store, groups, min)
    operated = any(group.has_operations for group in groups)
    due: list[tuple[str, Period]] = []
    for name, path in definition.paths(folder).items():
        with done.trying(name):
            wanted = choices.applied(definition.read(path))
            unasked = wanted.subject == "lines" and path == definition.built_in().get(name)
            if groups and (operated or not unasked):
                same = [x for x in earlier if x.scheduled and x.name == name]
                due += ((name, period) for period in periods_due(wanted, same, today))
    return sorted(due, key=lambda each: each[1].last)


def periods_due(
    wanted: Definition, earlier: Sequence[issued.Issued], today: date
) -> Iterator[Period]:
    """Those missing since the first that was issued; at first, only the last that is over."""
    if wanted.period == "none":
        return
    last = Period.around(today - timedelta(days=wanted.wait_days), wanted.period).previous
    had = {Period.parse(x.period) for x in earlier if x.period and x.language == wanted.language}
    starts = [last.first, *(each.first for each in had if each.length == wanted.period)]
    period = Period.around(wanted.since or min(starts), wanted.period)
    while period.first <= last.first:
        if period not in had:
            yield period
        period = period.next
