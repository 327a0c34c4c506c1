"""Runs the migrations, for relstore itself and for the `alembic` command."""

from typing import Any, Literal

from alembic import context
from alembic.runtime.migration import MigrationContext
from alembic.util import CommandError
from sqlalchemy import Connection, Integer, Text

from relstore.errors import RelstoreError
from relstore.store import database, migrate, views
from relstore.store.sql import readers
from relstore.store.tables import schema
from relstore.store.tables.base import Instant


def _render(kind: str, item: Any, _: Any) -> str | Literal[False]:
    # A migration must not depend on our classes, which may change after its release.
    if kind == "type" and isinstance(item, Instant):
        return "sa.DateTime(timezone=True)"
    # Short names for the commonest types, which the template defines.
    if kind == "type" and type(item) in (Text, Integer):
        return "TEXT" if isinstance(item, Text) else "WHOLE"
    return False


def _run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=schema.metadata,
        render_as_batch=True,
        render_item=_render,
        compare_server_default=True,
    )
    with views.keeping_theirs(connection):
        views.drop(connection)
        context.run_migrations()
        reached = MigrationContext.configure(connection).get_current_revision()
        if reached == database.SCHEMA_REVISION:
            views.create(connection)
    if reached == database.SCHEMA_REVISION:
        readers.grant_views(connection)


if context.is_offline_mode():
    raise SystemExit("These migrations need a connection: leave out --sql.")
if given := context.config.attributes.get("connection"):
    _run(given)
else:
    location = context.get_x_argument(as_dictionary=True).get("db")
    try:
        with migrate.migrating(database.resolve(location)) as opened:
            _run(opened)
    except RelstoreError as error:
        raise CommandError(str(error)) from None
