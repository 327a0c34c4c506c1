import shutil

import pytest

from relstore import _resources
from relstore.store import database
from relstore.store.backup.saving import back_up
from tests.fixtures.simulated import populate

_LATER = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"


def upgrade():
    with op.batch_alter_table("writes") as writes:
        writes.add_column(sa.Column("shouted", sa.Text()))
    op.execute("UPDATE writes SET shouted = upper(made_by)")
    op.execute("INSERT INTO writes (made_at, made_by) SELECT made_at, 'later' FROM writes LIMIT 1")
    op.create_table("later", sa.Column("id", sa.Integer(), primary_key=True))
"""


@pytest.fixture(scope="session")
def populated(tmp_path_factory):
    """Not to be changed."""
    path = tmp_path_factory.mktemp("populated") / "relstore.db"
    populate(path)
    return path


@pytest.fixture(scope="session")
def saved(populated):
    back_up(populated, populated.with_name("saved.zip"))
    return populated.with_name("saved.zip")


@pytest.fixture
def nowhere(engine, request, tmp_path):
    """Where there is no store yet: a missing file, or a database without tables."""
    if engine == "sqlite":
        return str(tmp_path / "target" / "new.db")
    return request.getfixturevalue("postgres_server").new_database()


@pytest.fixture
def release_later_format(tmp_path, monkeypatch):
    """Call it to turn this relstore into a later one, with one more migration."""

    def release(last_line=""):
        folder = _resources.folder
        copy = shutil.copytree(folder("migrations"), tmp_path / "migrations")
        text = _LATER.format(head=database.SCHEMA_REVISION) + f"    {last_line}\n"
        (copy / "versions" / "9000_later.py").write_text(text)
        monkeypatch.setattr(
            _resources, "folder", lambda x: copy if x == "migrations" else folder(x)
        )
        monkeypatch.setattr(database, "SCHEMA_REVISION", "9000")

    return release
