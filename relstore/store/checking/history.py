"""Checks of the audit trail, the runs and the issued reports."""

import zlib
from collections import Counter
from collections.abc import Iterator

from sqlalchemy import Connection, Table, exists, func, or_, select, union

from relstore.store.checking.flaw import TAKE_BACK, Flaw, listed, of_rows
from relstore.store.tables.audit import Correction, Import, Write
from relstore.store.tables.facts import Equipment
from relstore.store.tables.life_results import Trend
from relstore.store.tables.reports import IssuedFile, IssuedReport
from relstore.store.tables.results import Indicator, LifeFit, Run, UnitResult
from relstore.store.tables.schema import metadata
from relstore.store.tables.undone import UNDONE
from relstore.store.write.kinds import KINDS

_ANALYSE = (
    "Analyse again with `relstore analyze`, then remove the run with `relstore prune --keep 1`. "
    "A run behind an issued report comes back only from a backup."
)


def _homes(name: str) -> list[Table]:
    """The tables that a record may be in: an undo moves dated ones."""
    return [x for x in (metadata.tables.get(name), UNDONE.get(name)) if x is not None]


def corrections(connection: Connection) -> Iterator[Flaw]:
    for name in sorted(connection.scalars(select(Correction.table_name).distinct())):
        homes = [x for x in _homes(name) if "id" in x.c]
        lost = [~exists().where(home.c.id == Correction.record_id) for home in homes]
        rows = select(Correction.id).where(Correction.table_name == name, *lost)
        fault = f"Rows of corrections name a record of {name} that is not there"
        yield from of_rows(connection, rows, "corrections", fault)


def imports(connection: Connection) -> Iterator[Flaw]:
    made = connection.execute(select(Import.write_id, Import.kind, Import.file, Import.added)).all()
    for kind in sorted({x.kind for x in made} & KINDS.keys()):
        name = KINDS[kind].model.__tablename__
        held: Counter[int] = Counter()
        for home in _homes(name):
            counts = connection.execute(select(home.c.write_id, func.count()).group_by("write_id"))
            held.update(dict(counts.all()))
        for each in sorted(x for x in made if x.kind == kind):
            count = held[each.write_id]
            # Names that a file only refers to are created too, and not counted as added.
            if count < each.added or (count > each.added and name in UNDONE):
                fault = (
                    f"Import {each.write_id} ({each.file}) added {each.added:,} {name}, "
                    f"but the store has {count:,} from it."
                )
                yield Flaw("imports", fault, TAKE_BACK)


def runs(connection: Connection) -> Iterator[Flaw]:
    last = select(func.coalesce(func.max(Write.id), 0)).scalar_subquery()
    ahead = select(Run.id).where(Run.last_write_id > last)
    yield from of_rows(connection, ahead, "runs", "Runs rest on records that are not in the store")

    # A run of the whole store has a row for each unit that it saw.
    seen = select(func.count()).where(
        Equipment.write_id <= Run.last_write_id,
        or_(Equipment.undone_by.is_(None), Equipment.undone_by > Run.last_write_id),
    )
    covered = select(func.count()).where(UnitResult.run_id == Run.id)
    partial = [
        select(Run.id).where(
            Run.scope.is_(None), seen.scalar_subquery() != covered.scalar_subquery()
        )
    ]
    # Each type has its figures, and each subject with any figures has them all.
    subjects = {
        x: select(x.run_id, x.type_id, x.scope, x.subsystem_id) for x in (Indicator, Trend, LifeFit)
    }
    fitted = subjects[Indicator].where(Indicator.scope == "subsystem")
    types = select(Indicator.run_id, Indicator.type_id).where(Indicator.scope == "equipment")
    for some, others in (
        (select(UnitResult.run_id, UnitResult.type_id), types),
        (subjects[Indicator], subjects[Trend]),
        (subjects[Trend], subjects[Indicator]),
        (subjects[LifeFit], subjects[Indicator]),
        (fitted, subjects[LifeFit]),
    ):
        partial.append(select(some.except_(others).subquery().c.run_id))
    rows = select(union(*partial).subquery())
    yield from of_rows(connection, rows, "runs", "Runs lack some of their results", _ANALYSE)


def issued_files(connection: Connection) -> Iterator[Flaw]:
    mend = "Load the latest backup into a new store, or write the report again."
    empty = select(IssuedReport.id).where(~exists().where(IssuedFile.report_id == IssuedReport.id))
    yield from of_rows(connection, empty, "reports", "Issued reports have no files", mend)
    query = select(IssuedFile.report_id, IssuedFile.name, IssuedFile.content)
    broken = []
    for report, name, content in connection.execute(query.execution_options(yield_per=8)):
        try:
            zlib.decompress(content)
        except zlib.error:
            broken.append(f"{name} of report {report}")
    if broken:
        yield Flaw("reports", f"Issued files cannot be unpacked: {listed(broken)}.", mend)
