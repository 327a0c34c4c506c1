"""What users stored with a release opens, whole, in every later one."""

import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory

from relstore.store import database, migrate, users, views
from relstore.store.backup.restoring import restore
from tests.fixtures.contents import every_table, rows
from tests.fixtures.simulated import PASSWORD

FIXTURES = Path(__file__).parents[2] / "fixtures"
each_format = pytest.mark.parametrize(
    "folder", sorted(FIXTURES.glob("format-*")), ids=lambda x: x.name
)


def load_dump(folder):
    with closing(sqlite3.connect("relstore.db")) as raw:
        raw.executescript((folder / "store.sql").read_text("utf-8"))
    return every_table("relstore.db")


def assert_as_expected(db, folder, but=None):
    for name, each in tomllib.loads((folder / "expected.toml").read_text("utf-8")).items():
        assert name == but or sorted(rows(db, each["query"])) == each["rows"], name


def assert_holds_the_records(db, folder, before):
    """A migration that moves or converts values must say here where they went."""
    assert_as_expected(db, folder)
    after = every_table(db)
    for name in before.keys() - {"alembic_version"}:
        for row in before[name]:
            assert any(row.items() <= found.items() for found in after[name]), name
    for view in views.definitions("sqlite"):
        rows(db, f"select * from {view}")


def assert_can_be_used(shell, db, folder):
    def run(command, *more):
        return shell.run(command, *more, "--db", db)

    assert run("check --json").json["sound"]
    run("report --issued 1 --format html")
    (page,) = Path("out").glob("*.html")
    assert "20,000" in page.read_text("utf-8")
    with database.Store(db) as store:
        assert users.verified(store, "simulated", PASSWORD)
    # Known by their stored keys and fingerprints, the old files undo no correction and no void.
    files = sorted((folder / "files").glob("*.csv"))
    assert files
    for file in files:
        profile = "--profile orders" if file.stem == "events" else f"--kind {file.stem}"
        done = run(f"import --json {profile}", file).json
        assert (done["added"], done["updated"]) == (0, 0), file.name
    run("analyze --as-of 2024-12-31")
    assert rows(db, "select method from v_systems") == [["exact"]]
    assert_as_expected(db, folder, but="imports")


def test_every_format_has_a_fixture():
    formats = {x.revision for x in ScriptDirectory.from_config(migrate.config()).walk_revisions()}
    assert {x.parent.name for x in FIXTURES.glob("*/store.sql")} == {f"format-{x}" for x in formats}


def test_todays_fixture_has_rows_in_every_table(shell):
    tables = load_dump(FIXTURES / f"format-{database.SCHEMA_REVISION}")
    # Two failures are too few for a probability plot.
    assert [name for name, held in tables.items() if not held] == ["probability_points"]


@each_format
@pytest.mark.parametrize("later", [False, True])
def test_the_stored_store_upgrades(shell, folder, later, release_later_format):
    before = load_dump(folder)
    if later:
        release_later_format()
    shell.run("upgrade")
    assert_holds_the_records("relstore.db", folder, before)
    if not later:  # the made-up format has a column that today's models lack
        assert_can_be_used(shell, "relstore.db", folder)


@each_format
def test_the_stored_archive_restores(shell, folder, nowhere):
    restore(folder / "backup.zip", nowhere, pytest.fail)
    # The dump was made of the same store.
    assert_holds_the_records(nowhere, folder, load_dump(folder))
    assert_can_be_used(shell, nowhere, folder)
