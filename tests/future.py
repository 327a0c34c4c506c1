"""A made-up later relstore, whose one more migration rebuilds the table of events.

In this process:   with future.version(future.migrations(tmp_path)): ...
In a subprocess:   subprocess.run(future.command(future.migrations(tmp_path), "upgrade"))
"""

import shutil
import sys
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from relstore import _resources
from relstore.store import database

PRESENT = database.SCHEMA_REVISION
REVISION = f"{int(PRESENT) + 1:04d}"
# What the migration leaves behind. The models still fit the store, so every command works on it.
INDEX = "ix_events_of_the_future"
_MIGRATION = f"""
from alembic import op

revision = "{REVISION}"
down_revision = "{PRESENT}"


def upgrade():
    if op.get_bind().dialect.name == "sqlite":
        with op.batch_alter_table("events", recreate="always"):
            pass
    else:
        op.execute("ALTER TABLE events ALTER COLUMN mode TYPE text USING mode || ''")
    op.create_index("{INDEX}", "events", ["mode"])
"""


def migrations(parent, then="pass"):
    """A copy of the migrations with the later one, which ends with the statement `then`."""
    folder = Path(parent) / "future-migrations"
    shutil.copytree(_resources.folder("migrations"), folder, dirs_exist_ok=True)
    (folder / "versions" / f"{REVISION}_future.py").write_text(f"{_MIGRATION}    {then}\n")
    return folder


@contextmanager
def version(folder):
    usual = _resources.folder
    with (
        patch.object(database, "SCHEMA_REVISION", REVISION),
        patch.object(_resources, "folder", lambda x: folder if x == "migrations" else usual(x)),
    ):
        yield


def command(folder, *words):
    # -P keeps this file's folder, with its own `sheets` and `life`, off the path.
    return [sys.executable, "-P", __file__, str(folder), *map(str, words)]


if __name__ == "__main__":
    from relstore.cli.app import main

    with version(Path(sys.argv[1])):
        main(sys.argv[2:])
