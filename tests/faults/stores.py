"""Simulated records, and a look at a store that goes past relstore's own code."""

import random
import sqlite3
from collections import Counter
from contextlib import closing
from datetime import date, timedelta

from tests.faults.processes import until

ANALYZE = "analyze --as-of 2024-12-31"
IMPORT = "import jobs.csv --kind events --create-missing --set type=Bus"
REPORT = "report spares --as-of 2024-12-31 --format html --format xlsx"
JOBS = 600
_CLOCK = {"made_at", "created_at", "started_at", "finished_at", "issued_at", "written_at"}


def jobs(count, prefix, buses=3):
    rng, lines = random.Random(prefix), ["ref,equipment,occurred_at,subsystem,kind,part,quantity"]
    for number in range(count):
        day = date(2022, 1, 1) + timedelta(rng.randrange(1000))
        lines.append(f"{prefix}{number},B{number % buses},{day},Brakes,failure,Pad,2")
    return "\n".join(lines) + "\n"


def is_server(db):
    return "://" in db


def connect(db):
    if is_server(db):
        import psycopg

        return psycopg.connect(db, autocommit=True)
    return closing(sqlite3.connect(db, timeout=0, isolation_level=None))


def ask(db, query):
    with connect(db) as connection:
        return [row[0] for row in connection.execute(query)]


def contents(db):
    """Every row of every table, but for clock times and the ids that a failed attempt uses up."""
    tables = "select name from sqlite_master where type = 'table' and name not like 'sqlite%'"
    if is_server(db):
        tables = "select tablename from pg_tables where schemaname = 'public'"
    found = {}
    with connect(db) as connection:
        for (table,) in connection.execute(tables).fetchall():
            rows = connection.execute(f'select * from "{table}"')
            names = [column[0] for column in rows.description]
            kept = [
                at
                for at, name in enumerate(names)
                if name not in {"id", "content", *_CLOCK} and not name.endswith("_id")
            ]
            found[table] = Counter(tuple(row[at] for at in kept) for row in rows)
    return found


def sessions(db, condition="true"):
    others = "datname = current_database() and pid <> pg_backend_pid()"
    query = f"select pid from pg_stat_activity where {others} and backend_type = 'client backend'"
    return len(ask(db, f"{query} and {condition}"))


def is_being_written(db):
    """Whether the engine itself sees an open write transaction."""
    if is_server(db):
        return sessions(db, "backend_xid is not null") > 0
    try:
        ask(db, "begin immediate")
    except sqlite3.OperationalError:
        return True
    return False


def settle(db):
    """A server may still be carrying out the last thing that a dead client sent."""
    if is_server(db):
        until(lambda: not sessions(db))


def named_files(folder):
    """The files that people see: a draft's name begins with a dot."""
    paths = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}
