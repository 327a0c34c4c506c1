"""Streaming an archive's rows into tables. Every name in the SQL is the schema's own."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, Table, func, select
from sqlalchemy.exc import DBAPIError

from relstore.errors import RelstoreError
from relstore.store.backup.archive import Archive


def load(connection: Connection, table: Table, source: Archive) -> None:
    dialect, columns = connection.dialect, table.c.keys()
    quote = dialect.identifier_preparer.quote
    into = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    rows = source.rows(table.name, columns)
    driver = dialect.loaded_dbapi
    cursor: Any = connection.connection.cursor()
    try:
        if dialect.name == "sqlite":
            cursor.executemany(f"INSERT INTO {into} VALUES ({','.join('?' * len(columns))})", rows)
        else:
            # One statement, so a subsystem may come before its parent.
            with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
    except (
        driver.DataError,
        driver.IntegrityError,
        driver.ProgrammingError,
        OverflowError,
        UnicodeError,
    ) as error:
        # The later lines would show the row, which may hold a password's hash.
        cause = str(error).partition("\n")[0]
        raise RelstoreError(
            f"The table {table.name} in {source.path} holds a row that this store cannot take: "
            f"{cause}. Nothing was restored. Mend the row in the store that it came from, "
            "and back that up again."
        ) from None
    except driver.Error as error:
        # As SQLAlchemy would have raised it, for `database.explained`.
        raise DBAPIError.instance(None, None, error, driver.Error) from None
    finally:
        cursor.close()


def finish(connection: Connection, tables: list[Table]) -> None:
    """On PostgreSQL, move the sequences past the loaded ids, and give the planner statistics."""
    if connection.dialect.name != "postgresql":
        return
    named = {table.name: table for table in tables}
    for table in tables:
        name = connection.dialect.identifier_preparer.quote(table.name)
        if (key := table.autoincrement_column) is not None:
            last = max(connection.scalar(x) or 0 for x in _last_ids(table, key.name, named))
            sequence = func.pg_get_serial_sequence(name, key.name)
            connection.execute(select(func.setval(sequence, max(last, 1), last > 0)))
        connection.exec_driver_sql(f"ANALYZE {name}")


def _last_ids(table: Table, key: str, named: dict[str, Table]) -> Iterator[Any]:
    yield select(func.max(table.c[key]))
    # What an undo took away keeps its id: in a twin table, or else only in the corrections.
    if (undone := named.get(f"undone_{table.name}")) is not None:
        yield select(func.max(undone.c[key]))
    trail = named["corrections"].c
    yield select(func.max(trail.record_id)).where(trail.table_name == table.name)
