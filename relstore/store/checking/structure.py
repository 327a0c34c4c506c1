"""Checks of the file, the schema, and the rules that the database itself should hold."""

from collections.abc import Iterator
from typing import Any

from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    ColumnElement,
    Connection,
    Date,
    Double,
    Integer,
    LargeBinary,
    Text,
    exists,
    func,
    inspect,
    or_,
    select,
    text,
    type_coerce,
)

from relstore.store import diagnosis, views
from relstore.store.checking.flaw import REBUILD, Flaw, listed, of_rows
from relstore.store.tables.base import Instant
from relstore.store.tables.schema import metadata

_LACKS = {"add_index": "index", "add_constraint": "unique rule", "add_fk": "foreign key"}


def pages(connection: Connection) -> Iterator[Flaw]:
    if connection.dialect.name == "sqlite":
        said = connection.exec_driver_sql("PRAGMA integrity_check").scalars().all()
        if said != ["ok"]:
            lines = [x for each in said for x in each.splitlines() if not x.startswith("***")]
            fault = f"The store is damaged. SQLite's integrity check says: {listed(lines)}."
            yield Flaw("damaged", fault, diagnosis.RESTORE)


def schema(connection: Connection) -> Iterator[Flaw]:
    """Tables, views and indexes that users have added are no fault."""
    options = {"include_name": _is_ours, "compare_type": _differs}
    context = MigrationContext.configure(connection, opts=options)
    for change in compare_metadata(context, metadata):
        what, *about = change[0] if isinstance(change, list) else change
        if what in _LACKS:
            fault = f"The table {about[0].table.name} lacks the {_LACKS[what]} {about[0].name}."
            yield Flaw("schema", fault, REBUILD)
        elif what == "add_column":
            fault = f"The table {about[1]} lacks the column {about[2].name}."
            yield Flaw("schema", fault, diagnosis.RESTORE)
        elif what == "remove_column":
            fault = f"The table {about[1]} has a column {about[2].name} that is not relstore's."
            yield Flaw("schema", fault, "Move it to a table of your own, and drop it.")
        elif what in ("modify_type", "modify_nullable"):
            yield Flaw("schema", f"The column {about[1]}.{about[2]} has been altered.", REBUILD)
    found = inspect(connection).get_multi_check_constraints(filter_names=list(metadata.tables))
    for (_, name), checks in found.items():
        wanted = {x.name for x in _checks_of(name)}
        for lost in sorted(map(str, wanted - {check["name"] for check in checks})):
            # PostgreSQL's names are cut at 63 characters.
            if len(lost) <= connection.dialect.max_identifier_length:
                yield Flaw("schema", f"The table {name} lacks the rule {lost}.", REBUILD)


def _is_ours(name: str | None, kind: str, _: object) -> bool:
    return kind != "table" or name in metadata.tables


def _differs(*arguments: Any) -> bool | None:
    """None leaves it to Alembic, which would take a collation for another type."""
    return False if all(isinstance(x, Text) for x in arguments[-2:]) else None


def _checks_of(table: str) -> list[CheckConstraint]:
    found = (x for x in metadata.tables[table].constraints if isinstance(x, CheckConstraint))
    return sorted(found, key=lambda x: str(x.name))


def view_queries(connection: Connection) -> Iterator[Flaw]:
    present = inspect(connection).get_view_names()
    wanted = views.definitions(connection.dialect.name)
    whole = wanted.keys() <= set(present)
    for name, query in wanted.items():
        if name not in present:
            yield Flaw("views", f"The view {name} is missing.", REBUILD)
        elif not _is_defined_as(connection, name, query, whole=whole):
            yield Flaw("views", f"The view {name} has been altered.", REBUILD)


def _is_defined_as(connection: Connection, name: str, query: str, *, whole: bool) -> bool:
    if connection.dialect.name == "sqlite":
        stored = connection.scalar(
            text("SELECT sql FROM sqlite_master WHERE name = :x"), {"x": name}
        )
        return bool(stored.split() == f"CREATE VIEW {name} AS {query}".split())
    if not whole:
        return True  # the query may name the missing view
    # PostgreSQL keeps a view parsed, not as text; equal queries have equal plans.
    plans = [
        connection.exec_driver_sql(f"EXPLAIN (VERBOSE, COSTS OFF) SELECT * FROM {source}").all()
        for source in (name, f"({query}) AS {name}")
    ]
    return plans[0] == plans[1]


def constraints(connection: Connection) -> Iterator[Flaw]:
    """SQLite's integrity check leaves these out on a read-only connection."""
    for table in metadata.sorted_tables:
        broken = {x.name: text(f"NOT ({x.sqltext})") for x in _checks_of(table.name)}
        rows = select(*table.primary_key)
        if broken and connection.execute(rows.where(or_(*broken.values())).limit(1)).first():
            for name, breaks in broken.items():
                fault = f"Rows of {table.name} break the rule {name}"
                yield from of_rows(connection, rows.where(breaks), "constraints", fault)


def references(connection: Connection) -> Iterator[Flaw]:
    suspects = set(metadata.tables)
    if connection.dialect.name == "sqlite":
        query = 'SELECT DISTINCT "table" FROM pragma_foreign_key_check'
        suspects &= set(connection.exec_driver_sql(query).scalars())
    for table in (metadata.tables[name] for name in sorted(suspects)):
        for key in sorted(table.foreign_key_constraints, key=lambda x: str(x.name)):
            parent = key.referred_table.alias()
            same = [parent.c[x.column.name] == x.parent for x in key.elements]
            given = [column.is_not(None) for column in key.columns]
            rows = select(*table.primary_key).where(*given, ~exists().where(*same))
            fault = f"Rows of {table.name} refer to missing rows of {key.referred_table.name}"
            yield from of_rows(connection, rows, "references", fault)


def values(connection: Connection) -> Iterator[Flaw]:
    """SQLite lets any column hold anything."""
    if connection.dialect.name != "sqlite":
        return
    for table in metadata.sorted_tables:
        wrong = {column.name: _ill_typed(column) for column in table.c}
        rows = select(*(type_coerce(x, Text) for x in table.primary_key))
        if connection.execute(rows.where(or_(*wrong.values())).limit(1)).first():
            for name, is_wrong in wrong.items():
                fault = f"Rows of {table.name} have the wrong kind of value in {name}"
                yield from of_rows(connection, rows.where(is_wrong), "values", fault)


def _ill_typed(column: Column[Any]) -> ColumnElement[bool]:
    if isinstance(column.type, Instant | Date):
        written = func.date if isinstance(column.type, Date) else func.datetime
        # With a modifier, SQLite turns 30 February into a day of March.
        return written(column, "+0 days").is_distinct_from(column)
    if isinstance(column.type, Boolean):
        return type_coerce(column, Integer).not_in([0, 1])
    kinds = ((Integer, "integer"), (Double, "real"), (LargeBinary, "blob"), (object, "text"))
    kind = next(name for base, name in kinds if isinstance(column.type, base))
    return column.is_not(None) & (func.typeof(column) != kind)


def sequences(connection: Connection) -> Iterator[Flaw]:
    if connection.dialect.name != "postgresql":
        return
    for table in metadata.sorted_tables:
        column = table.autoincrement_column
        if column is None:
            continue
        owned = func.pg_get_serial_sequence(table.name, column.name)
        name, highest = connection.execute(select(owned, func.max(column))).one()
        if name and highest:
            query = f"SELECT last_value + is_called::int FROM {name}"
            if connection.exec_driver_sql(query).scalar_one() <= highest:
                fault = f"The next id of {table.name} is one that a row already has."
                yield Flaw("sequences", fault, f"In psql: SELECT setval('{name}', {highest});")
