"""The views as analysts meet them, on a store small enough to work out by hand."""

import csv
import io
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest
from sqlalchemy import create_engine

from relstore.cli.app import main
from relstore.store import migrate, views
from tests import postgres

PAGE = (Path(__file__).parents[2] / "docs" / "queries.md").read_text("utf-8")
QUERIES = dict(re.findall(r"^## (.*?)\n.*?```sql\n(.*?)```", PAGE, re.M | re.S))
# B1 runs 100 km a day, and B2 runs 50. W4 is in 2023 by UTC, and W7 spans two months.
FILES = {
    "fleets": "fleet,timezone,currency\nNorth,Asia/Tokyo,JPY\nSouth,UTC,EUR",
    "equipment": """equipment,type,fleet,unit,in_service,records_from,records_to
B1,Bus,North,km,2023-01-01,,
B2,Bus,North,km,2023-01-01,,
P1,Pump,South,d,2023-01-01,2023-01-01,2024-12-31""",
    "parts": "part,cost,lead_time_days\nPad,12.5,7\nKit,,",
    "subsystems": """type,subsystem,usual_action,mtbf,part,planned_cost
Bus,Brakes,replace,500000,Pad,80.5
Bus,Doors,repair,40000,,
Pump,Seal,replace,,,""",
    "readings": """equipment,read_at,value
B1,2023-01-01 00:00,0
B1,2024-01-01 00:00,36500
B1,2024-12-31 00:00,73000
B2,2023-01-01 00:00,0
B2,2024-01-01 00:00,18250
B2,2024-12-31 00:00,36500""",
    "events": """\
ref,equipment,subsystem,kind,occurred_at,repair_started_at,restored_at,open,cost,mode,part,quantity
W1,B1,Brakes,,2023-03-01 08:00,2023-03-01 10:00,2023-03-01 12:00,,100,worn,Pad,4
W2,B1,Brakes,,2023-03-21 08:00,2023-03-21 09:00,2023-03-21 10:00,,100,leak,,
W3,B2,Brakes,,2023-06-01 08:00,,2023-06-01 09:00,,50,jammed,,
W4,B2,Doors,,2024-01-01 00:30,2024-01-01 06:30,2024-01-01 08:30,,60,jammed,,
W5,B1,Doors,,2024-05-01 08:00,2024-05-01 10:00,2024-05-01 11:00,,40,jammed,,
W6,B1,Brakes,,2024-12-31 08:00,,,yes,,worn,Pad,2
W7,P1,Seal,,2024-02-29 20:00,2024-02-29 22:00,2024-03-01 06:00,,280,jammed,Kit,1
W7,P1,Seal,,2024-02-29 20:00,2024-02-29 22:00,2024-03-01 06:00,,20,jammed,Pad,1
M1,B2,Brakes,preventive,2024-07-01 08:00,,2024-07-01 10:00,,80,,Pad,4""",
}
CORRECTION = ["log", "correct", "W3", "--set", "cost=55.25", "--set", "subsystem=Doors"]
ANSWERS = {
    "Which subsystem of each model failed most, year by year?": [
        ("Bus", 2023, "Brakes", 2),
        ("Bus", 2024, "Doors", 2),
        ("Pump", 2024, "Seal", 1),
    ],
    "Is each model getting better or worse?": [
        ("Bus", 2023, 3, 365 * 150, 365 * 50, "km", 0),
        ("Bus", 2024, 3, 366 * 150, 366 * 50, "km", 150),  # the last day has no reading
        ("Pump", 2023, 0, 365, None, "d", 0),
        ("Pump", 2024, 1, 365, 365, "d", 0),  # records_to is the start of its day
    ],
    "What did failures and preventive work cost each fleet?": [
        ("North", 2023, 255.25, None, "JPY", 0),
        ("North", 2024, 100, 80, "JPY", 1),
        ("South", 2024, 300, None, "EUR", 0),
    ],
    "Is downtime spent waiting or working?": [
        ("Bus", "Doors", 2, 4, 1.5),
        ("Pump", "Seal", 1, 2, 8),
        ("Bus", "Brakes", 2, 1.5, 1.5),
    ],
    "Which repairs did not hold?": [("B1", "Brakes", 20 * 100, "km")],
    "Which few modes make up most failures?": [
        ("jammed", 4, 57),
        ("worn", 2, 86),
        ("leak", 1, 100),
    ],
    "Which ten units were down longest?": [
        ("B1", "North", 4, 4 + 2 + 3 + 16),
        ("B2", "North", 2, 1 + 8 + 2),
        ("P1", "South", 1, 10),
    ],
    "Which repairs are still open?": [("B1", "Brakes", "W6", "2024-12-31")],
    "How many of each part do we use in a year?": [
        ("Kit", 2024, 1, None),
        ("Pad", 2023, 4, 50),
        ("Pad", 2024, 7, 87.5),
    ],
    # W6 is 8 hours past B1's last reading, so the buses were watched for 109,533 km.
    "Which subsystems fall short of their data sheets?": [("Bus", "Brakes", 500000, 36511, "km")],
    "How has the MTBF moved from one analysis to the next?": [
        ("Bus", "2024-01-01", 4, 13688, "km"),
        ("Bus", "2024-12-31", 6, 18256, "km"),
        ("Pump", "2024-01-01", 0, None, "d"),
        ("Pump", "2024-12-31", 1, 730, "d"),
    ],
    "Who changed which records by hand?": [
        ("clerk", "B2", "W3", "cost", "50.0000", "55.2500", "invoice"),
        ("clerk", "B2", "W3", "subsystem", "Brakes", "Doors", "invoice"),
    ],
    "Where is the log incomplete?": [("North", 6, 0, 1, 0), ("South", 1, 0, 0, 0)],
}


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def db(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("analysts")
    db = str(folder / "store.db")
    if request.param == "postgresql":
        db = request.getfixturevalue("postgres_server").new_database()
    migrate.create(db, "UTC")
    commands = []
    for kind, text in FILES.items():
        (folder / f"{kind}.csv").write_text(text)
        commands.append(["import", str(folder / f"{kind}.csv"), "--kind", kind])
    commands.append([*CORRECTION, "--reason", "invoice", "--by", "clerk"])
    # The last run is not the current one, and supersedes the first.
    commands += [["analyze", "--as-of", day] for day in ("2024-01-01", "2024-12-31", "2024-01-01")]
    for command in commands:
        with pytest.raises(SystemExit) as stop:
            main([*command, "--db", db])
        assert not stop.value.code, command
    return db


@pytest.fixture
def plain(db):
    """A connection that relstore has had no hand in."""
    if db.endswith(".db"):
        with closing(sqlite3.connect(db)) as connection:
            yield connection
        return
    engine = create_engine(db.replace("postgresql:", "postgresql+psycopg:"))
    with engine.connect() as connection:
        yield connection
    engine.dispose()


def rows(plain, query):
    execute = plain.execute if isinstance(plain, sqlite3.Connection) else plain.exec_driver_sql
    return [tuple(str(x) if isinstance(x, date) else x for x in row) for row in execute(query)]


@pytest.mark.parametrize("question", QUERIES | ANSWERS)
def test_the_pages_queries(plain, question):
    assert rows(plain, QUERIES[question]) == ANSWERS[question]


def test_months_are_local_and_share_a_stop_between_them(plain):
    query = """select month, failures, exposure, mtbf, downtime_hours, cost from v_monthly
        where month between '2023-12' and '2024-03' order by equipment_type, month"""
    expected = [
        ("2023-12", 0, 4650, None, 0, None),
        ("2024-01", 1, 4650, 4650, 8, 60),
        ("2024-02", 0, 4350, None, 0, None),
        ("2024-03", 0, 4650, None, 0, None),
        ("2023-12", 0, 31, None, 0, None),
        ("2024-01", 0, 31, None, 0, None),
        ("2024-02", 1, 29, 29, 4, 300),
        ("2024-03", 0, 31, None, 6, None),
    ]
    assert rows(plain, query) == [pytest.approx(row) for row in expected]
    span = "select min(month), max(month), count(*) from v_monthly"
    assert rows(plain, span) == [("2023-01", "2024-12", 48)]


def test_the_last_month_is_that_of_the_periods(plain):
    figures = "failures, exposure, estimated_exposure, downtime_hours, availability, units"
    monthly = f"select {figures} from v_monthly where month = '2024-12' order by equipment_type"
    periods = f"""select {figures} from v_periods
        where length = 'month' and latest and subsystem is null order by equipment_type"""
    assert rows(plain, monthly) == [pytest.approx(row) for row in rows(plain, periods)]
    assert rows(plain, monthly)[0] == pytest.approx((1, 4650, 150, 16, 1 - 16 / (2 * 744), 2))


def test_a_sum_of_parts_is_whole_or_null(plain):
    query = """select ref, action, waiting_hours, repair_hours, parts_cost, parts_list_cost
        from v_repairs where ref in ('W1', 'W3', 'W7') order by ref"""
    assert rows(plain, query) == [
        ("W1", "replace", 2, 2, None, 50),
        ("W3", "repair", None, 1, None, None),
        ("W7", "replace", 2, 8, 300, None),
    ]


def test_the_catalogue(plain):
    query = """select subsystem, mtbf, planned_cost, cost, lead_time_days
        from v_subsystems join v_parts using (part)"""
    assert rows(plain, query) == [("Brakes", 500000, 80.5, 12.5, 7)]


def test_pandas_reads_every_view_with_plain_numbers(plain):
    for view in views.definitions("sqlite"):
        frame = pd.read_sql(f"select * from {view}", plain, coerce_float=False)
        assert not any(isinstance(x, Decimal) for x in frame.to_numpy().flat), view
        for name in {"cost", "downtime_hours", "exposure", "mtbf", "exit_age"} & set(frame):
            assert frame[name].dtype == float or frame[name].isna().all(), (view, name)
    assert pd.read_sql("select year from v_failures", plain).year.dtype.kind == "i"
    if not isinstance(plain, sqlite3.Connection):
        types = "select table_name, column_name from information_schema.columns"
        assert rows(plain, f"{types} where table_schema = 'public' and data_type = 'numeric'") == []


def test_the_engines_own_shell_reads_every_view_with_the_same_columns(db, request):
    names = list(views.definitions("sqlite"))
    # The join gives an empty view a row, without which sqlite3 prints no heading.
    query = "select v.* from (select 1) as one left join {} as v on true limit 1;"
    command = ["sqlite3", "-readonly", "-bail", "-csv", "-header", db]
    if not db.endswith(".db"):
        command = [postgres.binaries() / "psql", "-X", "--csv", "-v", "ON_ERROR_STOP=1", db]
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    script = "\n".join(map(query.format, names))
    done = subprocess.run(command, input=script, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    with closing(sqlite3.connect(request.getfixturevalue("_empty_store"))) as other:
        expected = [[x[1] for x in other.execute(f"pragma table_info({name})")] for name in names]
    assert list(csv.reader(io.StringIO(done.stdout)))[::2] == expected
