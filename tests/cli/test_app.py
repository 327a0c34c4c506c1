import shlex
import subprocess
import sys

import pytest

from relstore import __version__
from relstore.answers.values import as_of_day, confidence_level
from relstore.errors import RelstoreError
from tests.commands import LEAVES

HEAVY = {"pandas", "scipy", "matplotlib", "weasyprint"}
LIST_MODULES = """
import atexit, pathlib, sys
atexit.register(lambda: pathlib.Path("modules.txt").write_text(" ".join(sys.modules)))
from relstore.cli.app import main
main()
"""
QUICK = {
    "--help": "",
    "sql": "'select * from v_failures'",
    "log failure": "B1 --meter 200 --part Pin --cost 2.50",
    "log preventive": "B1",
    "log repair": "W1",
    "log reading": "B1 120",
    "log operation": "L1",
    "log receipt": "Pin 4",
    "log count": "Pin 3",
    "log correct": "W1 --set meter=100",
    "log void": "W1",
    "log show": "W1",
}


@pytest.mark.parametrize("name", ["--help", "sql", *(x for x in LEAVES if x.startswith("log "))])
def test_quick_commands_load_no_heavy_library(site, name):
    site.load("equipment", "equipment,type,unit\nB1,Bus,km\nL1,Line,h\n")
    site.load("parts", "part\nPin\n")
    site.run("log failure B1 --ref W1 --at 2024-05-01 --open")
    words = shlex.split(f"{name} {QUICK[name]}")
    done = subprocess.run([sys.executable, "-c", LIST_MODULES, *words], capture_output=True)
    assert done.returncode == 0, done.stderr
    loaded = set((site.folder / "modules.txt").read_text().split())
    assert "typer" in loaded
    assert loaded & HEAVY == set()


def test_version(shell):
    assert shell.run("--version").out == f"relstore {__version__}\n"


def test_an_unknown_command_is_refused(shell):
    assert "No such command" in shell.run("repair-everything", status=2).err


def test_a_message_cannot_steer_the_terminal(shell):
    err = shell.run("sql 'select 1' --db", "\x1b[2Jstore.db", status=2).err
    assert "[2Jstore.db" in err
    assert "\x1b" not in err


@pytest.mark.parametrize(("given", "level"), [(0.9, 0.9), (95, 0.95), (50, 0.5)])
def test_confidence_is_a_fraction_or_a_percentage(given, level):
    assert confidence_level(given) == level


@pytest.mark.parametrize("given", [0, 0.05, 1, 9, 100, float("nan")])
def test_other_confidence_is_refused(given):
    with pytest.raises(RelstoreError, match="--confidence"):
        confidence_level(given)


@pytest.mark.parametrize("given", ["03/04/2025", "2025-02-30", ""])
def test_an_as_of_date_is_never_guessed(given):
    with pytest.raises(RelstoreError, match="2025-03-31"):
        as_of_day(given)
