from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import func, insert, select
from sqlalchemy.exc import IntegrityError, StatementError

from relstore.errors import RelstoreError
from relstore.store import database
from relstore.store.bulk import insert_columns
from relstore.store.tables.audit import Write
from relstore.store.tables.facts import EquipmentType

NOON = datetime(2024, 7, 1, 12, tzinfo=UTC)
A_WRITE = insert(Write).values(made_at=NOON, made_by="test")
WRITES = select(func.count()).select_from(Write)


@pytest.fixture
def store(site):
    with database.Store() as opened:
        yield opened


def test_a_transaction_that_fails_on_a_foreign_key_stores_nothing(store):
    def write():
        with store.writing() as connection:
            connection.execute(A_WRITE)
            connection.execute(insert(EquipmentType).values(name="Bus", key="bus", write_id=9))

    with pytest.raises(IntegrityError, match=r"(?i)foreign key"):
        write()
    with store.reading() as connection:
        assert connection.scalar(WRITES) == 0


def test_a_reader_neither_blocks_a_writer_nor_sees_it(store):
    with store.reading() as reader:
        assert reader.scalar(WRITES) == 0
        with store.writing() as writer:
            writer.execute(A_WRITE)
        assert reader.scalar(WRITES) == 0
    with store.reading() as reader:
        assert reader.scalar(WRITES) == 1


def test_a_writer_that_waits_too_long_is_told_why(store, monkeypatch):
    monkeypatch.setattr(database, "_WAIT_FOR_WRITER_S", 0)
    with (
        store.writing(),
        database.Store() as second,
        pytest.raises(RelstoreError, match=r"locked|lock timeout"),
        second.writing(),
    ):
        pass


def test_instants_are_stored_in_utc_by_row_and_by_column(store, engine):
    summer = datetime(2024, 7, 1, 15, tzinfo=ZoneInfo("Europe/Kyiv"))
    with store.writing() as connection:
        connection.execute(A_WRITE.values(made_at=summer))
        insert_columns(connection, Write, {"made_at": [summer], "made_by": ["test"]})
        stored = connection.exec_driver_sql("select made_at from writes").scalars().all()
        assert stored == ["2024-07-01 12:00:00" if engine == "sqlite" else NOON] * 2
        assert connection.scalars(select(Write.made_at)).all() == [NOON] * 2


def test_an_instant_without_a_zone_is_not_guessed_at(store):
    with pytest.raises(StatementError, match="needs a time zone"), store.writing() as connection:
        connection.execute(A_WRITE.values(made_at=datetime(2024, 7, 1)))


@pytest.mark.parametrize("url", ["postgres://u:secret@h/d", "postgresql://u@h/d?password=secret"])
def test_messages_never_show_a_password(url):
    shown = database.describe(database.resolve(url))
    assert shown.endswith("@h/d")
    assert "secret" not in shown
