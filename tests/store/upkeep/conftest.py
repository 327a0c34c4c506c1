import sqlite3
from contextlib import closing

import pytest

from relstore.store import database

EVENTS = """
    ref,equipment,subsystem,date,meter
    W-1,B1,Brakes,2024-01-10 23:30,1000
    W-2,B1,Brakes,2024-02-10 00:30,2500
    W-3,B2,Pads,2024-03-10 12:00,4000
"""


@pytest.fixture
def tamper(site):
    """Runs SQL as a person with the database's own shell could, with no rule in the way."""

    def run(script):
        if database.file_of(database.resolve(site.db)):
            with closing(sqlite3.connect(site.db)) as raw:
                raw.executescript(f"PRAGMA ignore_check_constraints = ON; {script}")
        else:
            import psycopg

            with psycopg.connect(site.db) as raw:
                raw.execute(f"SET session_replication_role = replica; {script}")

    return run


@pytest.fixture
def depot(site):
    """Two buses in Kyiv, with three failures."""
    site.load("fleets", "fleet,timezone\nNorth,Europe/Kyiv\n")
    site.load("equipment", "equipment,type,fleet,unit\nB1,Bus,North,km\nB2,Bus,North,km\n")
    site.load("subsystems", "type,subsystem,parent\nBus,Brakes,\nBus,Pads,Brakes\n")
    site.load("events", EVENTS)
    return site
