import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

NUMBERS = "with recursive n(i) as (select 1 union all select i + 1 from n limit {}) select i from n"


def test_a_table_by_default(site):
    query = "select 'Гальма' name, 12 n, null x union all select 'A', 3.5, 'y'"
    assert site.run("sql", query).out.splitlines() == [
        "name      n  x",
        "------  ---  -",
        "Гальма   12",
        "A       3.5  y",
    ]


def test_text_cannot_steer_the_terminal(site):
    assert site.run("sql", "select char(27) || '[2J' x").out.splitlines()[2] == " [2J"


def test_json_is_a_list_of_objects(site):
    assert site.rows("select '007' tag, 1.5 n, null gap, 1e999 endless, x'ff' raw") == [
        {"tag": "007", "n": 1.5, "gap": None, "endless": None, "raw": "ff"}
    ]
    assert site.rows("select * from v_failures") == []


def test_json_keeps_columns_of_one_name(site):
    assert site.row("select 1 a, 2 a, 3 a_2") == {"a": 1, "a_3": 2, "a_2": 3}


def test_placeholders_are_plain_text(site):
    assert site.row("select '100% :name ?' t;") == {"t": "100% :name ?"}


def test_csv(site):
    out = site.run("sql --csv", "select 'a,\"b\"' || char(10) t, -0.1 n, null gap").out
    assert out == 't,n,gap\r\n"a,""b""\n",-0.1,\r\n'


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1+1"])
def test_csv_leaves_no_formula_live(site, text):
    out = site.run("sql --csv", f"select '{text}' as \"{text}\"").out
    assert list(csv.reader(io.StringIO(out))) == [[f"'{text}"]] * 2


def test_json_and_csv_together_are_refused(site):
    assert "Choose one" in site.run("sql 'select 1' --json --csv", status=2).err


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("delete from store_settings", "read-only"),
        ("update store_settings set simulated = 1 returning id", "read-only"),
        ("with x as (select 1) delete from store_settings", "read-only"),
        ("insert into writes (made_at, made_by) values ('2024-01-01', 'x')", "read-only"),
        ("delete from v_failures", "read-only"),
        ("drop view v_failures", "read-only"),
        ("alter table events add column x", "read-only"),
        ("create table t (x)", "read-only"),
        ("create temp table t (x)", "read-only"),
        ("pragma user_version = 7", "read-only"),
        ("pragma journal_mode = delete", "read-only"),
        ("analyze", "read-only"),
        ("vacuum", "read-only"),
        ("vacuum into 'copy.db'", "read-only"),
        ("attach 'other.db' as other", "read-only"),
        ("select 1; delete from store_settings", "one statement"),
    ],
)
def test_nothing_can_be_written(site, query, said):
    before = Path("relstore.db").read_bytes()
    assert said in site.run("sql", query, status=2).err
    assert Path("relstore.db").read_bytes() == before
    written = {path.name for path in site.folder.iterdir() if path.stat().st_size}
    assert written <= {"relstore.db", "relstore.db-shm"}


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("selec 1", "syntax error"),
        ("select * from failures", "v_failures"),
        ("select nope from v_fits", "no such column: nope"),
        ("select ?", "The query failed"),
        (f"select json(iif(i < 5, '1', '{{')) from ({NUMBERS.format(9)})", "malformed JSON"),
        ("select '\udce0'", "UTF-8"),
        (" ", "empty"),
    ],
)
def test_a_bad_query_is_explained(site, query, said):
    outcome = site.run("sql --json", query, status=2)
    assert said in outcome.err
    assert outcome.out == ""


@pytest.mark.parametrize("rows", [1, 20_000], ids=["found on exit", "found while printing"])
def test_a_closed_pipe_ends_it_quietly(site, rows):
    reading, writing = os.pipe()
    os.close(reading)
    program = "from relstore.cli.app import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, "sql", "--csv", NUMBERS.format(rows)],
        env=os.environ | {"PYTHONUNBUFFERED": ""},
        stdout=writing,
        stderr=subprocess.PIPE,
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")
