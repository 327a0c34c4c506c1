"""The record of issued reports, with their files."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import UTC, date, datetime

from sqlalchemy import delete, insert, select, update

from relstore.errors import RelstoreError
from relstore.store.database import Store
from relstore.store.tables.reports import IssuedFile, IssuedReport
from relstore.store.tables.results import Run


@dataclass(frozen=True)
class Issue:
    """What a report is rendered from."""

    name: str
    period: str | None
    language: str
    equipment: str | None
    run_id: int
    definition: str  # JSON


@dataclass(frozen=True)
class Issued(Issue):
    id: int
    scheduled: bool
    issued_at: datetime
    written_at: datetime | None
    as_of: date


def record(store: Store, issue: Issue, files: Mapping[str, bytes], *, scheduled: bool) -> int:
    """Store a report whole. One issued by hand from the same run and definition is stored once."""
    row = {**vars(issue), "scheduled": scheduled}
    with store.writing() as connection:
        if not connection.scalar(select(Run.id).where(Run.id == issue.run_id)):
            raise RelstoreError("The report's analysis was pruned meanwhile. Issue it again.")
        same = select(IssuedReport.id).filter_by(**row)
        report_id = None if scheduled else connection.scalar(same)
        if report_id is None:
            new = insert(IssuedReport).values(**row, issued_at=datetime.now(UTC))
            report_id = connection.execute(new.returning(IssuedReport.id)).scalar_one()
        its = IssuedFile.report_id == report_id
        connection.execute(delete(IssuedFile).where(its, IssuedFile.name.in_(files)))
        for name, content in files.items():
            packed = {"report_id": report_id, "name": name, "content": zlib.compress(content)}
            connection.execute(insert(IssuedFile), packed)
    return report_id


def mark_written(store: Store, report_id: int) -> None:
    change = update(IssuedReport).where(IssuedReport.id == report_id)
    with store.writing() as connection:
        connection.execute(change.values(written_at=datetime.now(UTC)))


def read_issued(store: Store) -> list[Issued]:
    """The newest first."""
    columns = [getattr(Run if x.name == "as_of" else IssuedReport, x.name) for x in fields(Issued)]
    query = select(*columns).join(Run, Run.id == IssuedReport.run_id)
    with store.reading() as connection:
        return [Issued(*row) for row in connection.execute(query.order_by(IssuedReport.id.desc()))]


def read_files(store: Store, report_id: int) -> dict[str, bytes]:
    query = select(IssuedFile.name, IssuedFile.content).where(IssuedFile.report_id == report_id)
    with store.reading() as connection:
        rows = connection.execute(query.order_by(IssuedFile.name))
        return {name: zlib.decompress(content) for name, content in rows}
