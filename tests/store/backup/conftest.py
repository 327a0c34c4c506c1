from contextlib import ExitStack

import pytest

from relstore.store.backup.saving import back_up
from tests import future
from tests.fixtures.simulated import populate

_LATER = (
    "op.execute('ALTER TABLE writes ADD COLUMN shouted text')",
    "op.execute('UPDATE writes SET shouted = upper(made_by)')",
    "op.execute('INSERT INTO writes (made_at, made_by) '"
    " \"SELECT made_at, 'later' FROM writes LIMIT 1\")",
    "op.execute('CREATE TABLE later (id integer PRIMARY KEY)')",
)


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
def release_later_format(tmp_path):
    """Call it to turn this relstore into a later one, whose migration also changes rows."""
    with ExitStack() as stack:

        def release(last_line="pass"):
            folder = future.migrations(tmp_path, "; ".join([*_LATER, last_line]))
            stack.enter_context(future.version(folder))

        yield release
