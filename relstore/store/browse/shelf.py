"""Issued reports a page at a time, and their files one at a time."""

import json
import zlib
from dataclasses import dataclass, field
from datetime import date, datetime

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.tables.reports import IssuedFile, IssuedReport
from relstore.store.tables.results import Run


@dataclass(frozen=True)
class Shelved:
    id: int
    name: str
    period: str | None
    language: str
    equipment: str | None
    issued_at: datetime
    as_of: date
    definition: str  # JSON
    formats: set[str] = field(default_factory=set)  # its files' extensions

    @property
    def title(self) -> str:
        return str(json.loads(self.definition).get("title") or self.name)


def read_shelf(store: Store, skip: int, most: int) -> list[Shelved]:
    """The newest first."""
    report = IssuedReport
    query = (
        select(report.id, report.name, report.period, report.language, report.equipment)
        .add_columns(report.issued_at, Run.as_of, report.definition)
        .join(Run, Run.id == report.run_id)
        .order_by(report.id.desc())
    )
    with store.reading() as connection:
        found = {x.id: Shelved(*x) for x in connection.execute(query.offset(skip).limit(most))}
        names = select(IssuedFile.report_id, IssuedFile.name).where(IssuedFile.report_id.in_(found))
        for key, name in connection.execute(names):
            found[key].formats.add(name.rpartition(".")[2])
    return list(found.values())


def read_file(store: Store, report_id: int, extension: str) -> tuple[str, bytes] | None:
    """Its name and content."""
    query = select(IssuedFile.name, IssuedFile.content).where(
        IssuedFile.report_id == report_id, IssuedFile.name.endswith(f".{extension}")
    )
    with store.reading() as connection:
        row = connection.execute(query.order_by(IssuedFile.name).limit(1)).first()
    return (row.name, zlib.decompress(row.content)) if row else None
