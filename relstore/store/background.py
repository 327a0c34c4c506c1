"""The record of background jobs. One runs at a time, and holds a lock for as long as it lives."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields, replace
from datetime import UTC, date, datetime, timedelta

from sqlalchemy import func, insert, select, update

from relstore.store.database import Store
from relstore.store.locks import job_lock
from relstore.store.tables.jobs import BackgroundJob

LOCK = "analysis"
_TIME_TO_BEGIN = timedelta(minutes=2)
_UNFINISHED = ("waiting", "running")
_LAST_ID = select(func.coalesce(func.max(BackgroundJob.id), 0))


@dataclass(frozen=True)
class Task:
    as_of: date | None = None
    report: str | None = None
    period: str | None = None
    language: str | None = None
    equipment: str | None = None


@dataclass(frozen=True, kw_only=True)
class Job(Task):
    id: int
    digest: str
    started_by: str | None
    started_at: datetime
    state: str  # as stored, or "stopped" if its process has gone
    problem: str | None

    @property
    def alive(self) -> bool:
        return self.state in _UNFINISHED


@contextmanager
def awaited_lock(store: Store, name: str, seconds: float) -> Iterator[bool]:
    """`job_lock`, tried again for a while."""
    deadline = time.monotonic() + seconds
    while True:
        with job_lock(store, name) as ours:
            if ours or time.monotonic() > deadline:
                yield ours
                return
        time.sleep(0.1)


def recent(store: Store, most: int = 10) -> list[Job]:
    """The newest first."""
    jobs, running = _read(store, most), True
    if jobs and jobs[0].state == "running":
        with job_lock(store, LOCK) as free:
            if free:
                # It may have ended well since it was read.
                jobs, running = _read(store, most), False

    def gone(job: Job) -> bool:
        late = datetime.now(UTC) - job.started_at > _TIME_TO_BEGIN
        return job is not jobs[0] or (late if job.state == "waiting" else not running)

    return [replace(x, state="stopped") if x.alive and gone(x) else x for x in jobs]


def _read(store: Store, most: int) -> list[Job]:
    query = select(*(getattr(BackgroundJob, x.name) for x in fields(Job)))
    with store.reading() as connection:
        rows = connection.execute(query.order_by(BackgroundJob.id.desc()).limit(most))
        return [Job(**row._asdict()) for row in rows]


def add(store: Store, task: Task, digest: str, by: str | None) -> int | None:
    """The new job's id; None if another is alive, or this one was asked for before."""
    last = recent(store, 1)
    if last and last[0].alive:
        return None
    with store.writing() as connection:
        number = last[0].id + 1 if last else 1
        again = connection.scalar(select(BackgroundJob.id).filter_by(digest=digest))
        if again or connection.scalar(_LAST_ID) != number - 1:
            return None
        start = {"started_by": by, "started_at": datetime.now(UTC), "state": "waiting"}
        connection.execute(
            insert(BackgroundJob).values(id=number, digest=digest, **start, **asdict(task))
        )
    return number


def claim(store: Store, job_id: int) -> Task | None:
    """For the holder of the lock. None if the job was given up, and another has taken its place."""
    change = update(BackgroundJob).filter_by(id=job_id, state="waiting").values(state="running")
    asked = change.returning(*(getattr(BackgroundJob, x.name) for x in fields(Task)))
    with store.writing() as connection:
        row = connection.execute(asked).first() if connection.scalar(_LAST_ID) == job_id else None
    return Task(*row) if row else None


def finish(store: Store, job_id: int, state: str, problem: str | None = None) -> None:
    """The first word on a job's end stands."""
    its = BackgroundJob.id == job_id, BackgroundJob.state.in_(_UNFINISHED)
    with store.writing() as connection:
        connection.execute(update(BackgroundJob).where(*its).values(state=state, problem=problem))
