"""Removing old runs, and what the web pages keep for a while. Records are never removed."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, Connection, Table, delete, func, literal_column, select

from relstore.errors import RelstoreError
from relstore.store import views
from relstore.store.database import Store, file_of
from relstore.store.tables.audit import Write
from relstore.store.tables.jobs import BackgroundJob
from relstore.store.tables.reports import IssuedReport
from relstore.store.tables.results import Run
from relstore.store.tables.schema import metadata
from relstore.store.tables.submissions import Submission

# Far longer than a form stays open, so that one sent twice is still stored once.
_WEB_KEPT_FOR = timedelta(days=30)


@dataclass(frozen=True)
class Pruned:
    runs: list[int]
    runs_kept: int
    result_rows: int
    submissions: int
    jobs: int
    bytes_freed: int | None  # inside a SQLite file


def prune(store: Store, keep: int, before: date | None, *, dry_run: bool = False) -> Pruned:
    """Remove the runs that are neither among the `keep` newest nor made on or after `before`."""
    start = datetime.combine(before, time(), ZoneInfo(store.timezone)) if before else None
    old = datetime.now(UTC) - _WEB_KEPT_FOR
    old = min(old, start) if start else old
    # The last job stays, as the last run does: the next one's number follows from it.
    last_job = select(func.max(BackgroundJob.id)).scalar_subquery()
    jobs = (BackgroundJob.started_at < old) & (BackgroundJob.id < last_job)
    forms = Submission.write_id.in_(select(Write.id).where(Write.made_at < old))
    with store.reading() if dry_run else store.writing() as connection:
        doomed = _prunable(keep, start)
        ids = select(Run.id).where(doomed)
        runs = list(connection.scalars(ids.order_by(Run.id)))
        kept = _count(connection, ~doomed)
        rows = sum(_count(connection, table.c.run_id.in_(ids)) for table in result_tables())
        counts = _count(connection, forms), _count(connection, jobs)
        freed = None
        if not dry_run:
            free = _free_bytes(connection)
            connection.execute(delete(Run).where(doomed))
            connection.execute(delete(Submission).where(forms))
            connection.execute(delete(BackgroundJob).where(jobs))
            freed = _free_bytes(connection) - free if file_of(store.url) else None
    return Pruned(runs, kept, rows, *counts, freed)


def _prunable(keep: int, start: datetime | None) -> ColumnElement[bool]:
    # SQLite gives a new row the highest id plus one. While the last run stays, no id comes twice.
    newest = select(Run.id).order_by(Run.id.desc()).limit(max(keep, 1)).correlate(None)
    chosen = (
        Run.id.not_in(newest)
        & Run.id.is_distinct_from(literal_column(views.CURRENT_RUN))
        & Run.id.not_in(select(IssuedReport.run_id))
    )
    return chosen & (Run.finished_at < start) if start else chosen


def result_tables() -> list[Table]:
    """Those whose rows go with their run."""
    return [
        table
        for table in metadata.sorted_tables
        if any(
            x.ondelete == "CASCADE" and x.column.table.name == "runs" for x in table.foreign_keys
        )
    ]


def _count(connection: Connection, chosen: ColumnElement[bool]) -> int:
    return connection.execute(select(func.count()).where(chosen)).scalar_one()


def _free_bytes(connection: Connection) -> int:
    if connection.dialect.name != "sqlite":
        return 0
    query = "SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size"
    return int(connection.exec_driver_sql(query).scalar_one())


def compact(store: Store) -> tuple[int, int]:
    """Give free space back to the disk. The store's size in bytes, before and after."""
    on_sqlite = file_of(store.url) is not None
    size = (
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        if on_sqlite
        else "SELECT pg_database_size(current_database())"
    )
    steps = (
        ["VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"]
        if on_sqlite
        else [f"VACUUM FULL {table.name}" for table in result_tables()]
    )
    with store.reading() as connection:
        # VACUUM cannot run in a transaction, and SQLAlchemy would begin one.
        raw: Any = connection.connection.driver_connection
        try:
            if not on_sqlite:
                raw.autocommit = True
            (before,) = raw.execute(size).fetchone()
            for step in steps:
                raw.execute(step).close()
            (after,) = raw.execute(size).fetchone()
        except connection.dialect.loaded_dbapi.Error as error:
            raise RelstoreError(
                f"{store.name} was pruned, but cannot be compacted: {error}. That needs free "
                "disk space of up to twice the store's size, and no other writer."
            ) from None
        finally:
            connection.invalidate()
    return before, after
