import io
import json
import time
import tracemalloc
from contextlib import redirect_stdout

import pytest

from relstore.cli.sql import sql
from relstore.errors import RelstoreError
from relstore.store.sql.query import run_query

ENDLESS = "with recursive n(i) as (select 1 union all select i + 1 from n) "


def test_the_time_limit_stops_a_query(site):
    said = site.run("sql --timeout 0.1", ENDLESS + "select count(*) from n", status=2).err
    assert "time limit of 0.1 s" in said
    assert "--timeout" in site.run("sql --timeout nan 'select 1'", status=2).err


def test_the_time_limit_adds_up_over_batches(site):
    query = run_query(site.db, ENDLESS + "select i from n", timeout=0.1)
    with pytest.raises(RelstoreError, match="time limit"), query as result:
        max(result.rows)


def test_a_slow_reader_uses_up_no_time(site):
    with run_query(site.db, ENDLESS + "select i from n limit 2500", timeout=1) as result:
        time.sleep(1.1)
        assert sum(i for (i,) in result.rows) == 2500 * 2501 // 2


@pytest.mark.parametrize("form", [{}, {"as_csv": True}, {"as_json": True}])
def test_rows_are_printed_as_they_come_and_not_kept(site, form):
    class Enough(io.TextIOBase):
        left = 30_000_000

        def write(self, text):
            self.left -= len(text)
            if self.left < 0:
                raise BrokenPipeError

    with redirect_stdout(Enough()):
        sql("select 1", db=site.db, **form)
        tracemalloc.start()
        with pytest.raises(BrokenPipeError):
            sql(ENDLESS + f"select i, '{'x' * 3000}' as t from n", db=site.db, **form)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 24_000_000


def test_a_failure_half_way_is_an_error_and_no_valid_json(site):
    overflow = "case when i < 1500 then 0 else abs(-9223372036854775807 - i / i) end"
    outcome = site.run("sql --json", ENDLESS + f"select {overflow} as x from n", status=2)
    assert outcome.out.startswith('[{"x": 0}, ')
    assert "The query failed" in outcome.err
    with pytest.raises(json.JSONDecodeError):
        json.loads(outcome.out)


def test_a_late_wide_value_is_not_cut(site):
    query = ENDLESS + "select case when i < 1200 then 'a' else 'longer' end t, i from n limit 1200"
    lines = site.run("sql", query).out.splitlines()
    assert (len(lines), lines[-1]) == (1202, "longer  1200")


def test_a_plan_can_be_shown(site):
    assert site.rows("explain select * from v_failures")


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "query",
    [
        "select setval('counter', 9)",
        "select set_config('transaction_read_only', 'off', true), setval('counter', 9)",
        "select set_config('transaction_read_only', null, true), lo_create(0)",
        "select 1; commit; set default_transaction_read_only = off; select setval('counter', 9)",
        "show timezone; commit; begin read write; select setval('counter', 9)",
        "do $$ begin reset transaction_read_only; perform setval('counter', 9); end $$",
        "with x as (delete from store_settings returning id) select * from x",
        "delete from store_settings",
    ],
)
def test_postgresql_stays_read_only(shell, postgres_server, request, query):
    import psycopg

    url = postgres_server.new_database(like=request.getfixturevalue("_empty_postgres_store"))
    with psycopg.connect(url, autocommit=True) as owner:
        owner.execute("create sequence counter")  # a rollback does not undo its changes
        shell.run("sql --db", url, query, status=2)
        assert owner.execute("select last_value from counter").fetchone() == (1,)
        assert not owner.execute("table pg_largeobject_metadata").fetchall()
    postgres_server.drop(url)
