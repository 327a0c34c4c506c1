"""Values and locks on which the two engines would differ if left alone."""

import math
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.locks import job_lock
from relstore.store.tables.audit import Write
from relstore.store.tables.facts import Part

NOON = datetime(2024, 7, 1, 12, tzinfo=UTC)


@pytest.fixture
def connection(new_store):
    with Store(new_store()) as store, store.writing() as opened:
        yield opened
        opened.rollback()


def test_bulk_text_comes_back_as_it_went_in(connection):
    texts = ["\\N", "\\.", "", "a\tb\r\nc\\", '"50%" :x', "Ї😀"]
    insert_columns(connection, Write, {"made_at": [NOON] * len(texts), "made_by": texts})
    assert connection.scalars(select(Write.made_by).order_by(Write.id)).all() == texts


@pytest.mark.parametrize(
    ("given", "in_utc"),
    [
        (datetime(1969, 12, 31, 23, 59, 59, 999_999, UTC), "1969-12-31 23:59:59"),
        (datetime(2024, 3, 1, 1, 2, 3, tzinfo=ZoneInfo("Asia/Tokyo")), "2024-02-29 16:02:03"),
        (datetime(2024, 10, 27, 1, fold=1, tzinfo=ZoneInfo("Europe/London")), "2024-10-27 01:00"),
    ],
)
def test_bulk_instants_are_found_as_single_ones_are(connection, given, in_utc):
    insert_columns(connection, Write, {"made_at": [given], "made_by": ["test"]})
    moment = datetime.fromisoformat(f"{in_utc}Z")
    assert connection.scalar(select(Write.made_at).where(Write.made_at == moment)) == moment


def test_a_bulk_instant_needs_a_zone(connection):
    with pytest.raises(ValueError, match="needs a time zone"):
        insert_columns(connection, Write, {"made_at": [datetime(2024, 7, 1)], "made_by": ["test"]})


def test_bulk_numbers_keep_every_digit_and_nan_is_null(connection):
    insert_columns(connection, Write, {"id": [2**40], "made_at": [NOON], "made_by": ["test"]})
    names = list("abcd")
    days = [0.1 + 0.2, math.nan, math.inf, np.float64(5e-324)]
    numbers = {"lead_time_days": days, "cost_e4": [2**62 + 1, math.nan, 3.0, None]}
    insert_columns(
        connection, Part, {"name": names, "key": names, "write_id": [2**40] * 4} | numbers
    )
    found = connection.execute(select(Part.lead_time_days, Part.cost_e4).order_by(Part.key)).all()
    assert found == [(0.1 + 0.2, 2**62 + 1), (None, None), (math.inf, 3), (5e-324, None)]


def test_a_bulk_load_that_breaks_a_rule_fails_like_any_statement(connection):
    with pytest.raises(IntegrityError):
        insert_columns(connection, Part, {"name": ["a"], "key": ["a"], "write_id": [9]})


def test_one_job_is_done_by_one_process_at_a_time(new_store):
    location = new_store()
    with Store(location) as here, Store(location) as there, Store(new_store()) as unrelated:
        with job_lock(here, "reports") as ours:
            assert ours
            for store, job, free in [
                (there, "reports", False),
                (here, "reports", False),
                (there, "analysis", True),
                (unrelated, "reports", True),
            ]:
                with job_lock(store, job) as theirs:
                    assert theirs == free
        with job_lock(there, "reports") as theirs:
            assert theirs


def test_sql_prints_the_same_text(site):
    site.load("equipment", "equipment,type,unit\nA,Bus,km\n")
    site.load("readings", "equipment,read_at,value\nA,2024-03-01 23:30,5\n")
    query = (
        "select read_at as at, voided, value, sum(id) as whole, sum(id) / 4.0 as part "
        "from readings group by 1, 2, 3"
    )
    assert site.run("sql --csv", query).out.splitlines()[1] == "2024-03-01 23:30:00,0,5.0,1,0.25"
    assert site.run("sql --json", query).out == (
        '[{"at": "2024-03-01 23:30:00", "voided": 0, "value": 5.0, "whole": 1, "part": 0.25}]\n'
    )
