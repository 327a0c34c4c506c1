"""Which of a store's tables an archive holds."""

from sqlalchemy import Connection, Table

from relstore.store.any_format import reflect

# Whoever has the key can forge a session; the web server makes a new one when it finds none.
_LEFT_OUT = ("alembic_version", "web_secret")


def archived_tables(connection: Connection) -> list[Table]:
    """Each after the ones that it refers to."""
    return [table for table in reflect(connection).sorted_tables if table.name not in _LEFT_OUT]
