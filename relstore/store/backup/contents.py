"""Which of a store's tables an archive holds."""

from sqlalchemy import Connection, ForeignKey, Table
from sqlalchemy.exc import NoReferenceError
from sqlalchemy.schema import sort_tables

from relstore.store.any_format import reflect

# Whoever has the key can forge a session; the web server makes a new one when it finds none.
_LEFT_OUT = ("alembic_version", "web_secret")


def archived_tables(connection: Connection) -> list[Table]:
    """Each after the ones that it refers to."""
    found = sorted(reflect(connection).tables.values(), key=lambda table: table.name)
    return [x for x in sort_tables(found, skip_fn=_leads_outside) if x.name not in _LEFT_OUT]


def _leads_outside(key: ForeignKey) -> bool:
    """A user's table may refer to another schema, or spell one of our tables in capitals."""
    try:
        return key.column is None
    except NoReferenceError:
        return True
