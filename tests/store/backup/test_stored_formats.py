"""Every format that was released still opens, with every record."""

import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from relstore.store import database
from relstore.store.backup.restoring import restore
from tests.fixtures.contents import every_table, rows

FIXTURES = Path(__file__).parents[2] / "fixtures"
each_format = pytest.mark.parametrize(
    "folder", sorted(FIXTURES.glob("format-*")), ids=lambda x: x.name
)


def assert_holds_the_records(db, folder):
    database.Store(db).close()
    for name, each in tomllib.loads((folder / "expected.toml").read_text("utf-8")).items():
        assert sorted(rows(db, each["query"])) == each["rows"], name


def test_todays_format_has_a_fixture():
    assert (FIXTURES / f"format-{database.SCHEMA_REVISION}" / "store.sql").exists()


@each_format
@pytest.mark.parametrize("later", [False, True])
def test_the_stored_store_upgrades(shell, folder, later, release_later_format):
    with closing(sqlite3.connect("relstore.db")) as raw:
        raw.executescript((folder / "store.sql").read_text("utf-8"))
    before = every_table("relstore.db")
    if later:
        release_later_format()
    shell.run("upgrade")
    assert_holds_the_records("relstore.db", folder)
    after = every_table("relstore.db")
    for name in before.keys() - {"alembic_version"}:
        for row in before[name]:
            assert any(row.items() <= found.items() for found in after[name]), name


@each_format
def test_the_stored_archive_restores(shell, folder, nowhere):
    restore(folder / "backup.zip", nowhere, pytest.fail)
    assert_holds_the_records(nowhere, folder)
    shell.run("report --issued 1 --format html --db", nowhere)
    (page,) = Path("out").glob("*.html")
    assert "20,000" in page.read_text("utf-8")
