"""Which of a store's tables an archive holds."""

from sqlalchemy import Connection, Table
from sqlalchemy.exc import NoReferenceError
from sqlalchemy.schema import sort_tables

from relstore.store.any_format import reflect

# Whoever has the key can forge a session; the web server makes a new one when it finds none.
_LEFT_OUT = ("alembic_version", "web_secret")


def archived_tables(connection: Connection) -> list[Table]:
    """Each after the ones that it refers to."""
    found = [x for name, x in sorted(reflect(connection).tables.items()) if name not in _LEFT_OUT]
    inside = [table for table in found if _refers_inside(table)]
    return sort_tables(inside) + [table for table in found if table not in inside]


def _refers_inside(table: Table) -> bool:
    """A user's table may refer to another schema, or spell one of our tables in capitals."""
    try:
        return all(key.column is not None for key in table.foreign_keys)
    except NoReferenceError:
        return False
