import shlex
import subprocess
import sys

import pytest
import typer

from relstore import __version__
from relstore.answers.values import as_of_day, confidence_level
from relstore.cli.app import app
from relstore.errors import RelstoreError

HEAVY = {"pandas", "scipy", "matplotlib", "weasyprint"}
LIST_MODULES = """
import atexit, pathlib, sys
atexit.register(lambda: pathlib.Path("modules.txt").write_text(" ".join(sys.modules)))
from relstore.cli.app import main
main()
"""


def leaves(command, name=""):
    if not hasattr(command, "commands"):
        return {name.strip(): command}
    return {
        full: leaf
        for word, below in command.commands.items()
        for full, leaf in leaves(below, f"{name} {word}").items()
    }


COMMANDS = leaves(typer.main.get_command(app))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_help_has_an_example(shell, name):
    text = " ".join(shell.run(f"{name} --help").out.split())
    assert f"relstore {name}" in text.partition("Example")[2]


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_takes_db_and_json(name):
    assert {"--db", "--json"} <= {word for param in COMMANDS[name].params for word in param.opts}


@pytest.mark.parametrize(
    "command", ["--help", "sql 'select * from v_failures'", "log failure B1", "log reading B1 120"]
)
def test_quick_commands_load_no_heavy_library(site, command):
    site.load("equipment", "equipment,type,unit\nB1,Bus,km\n")
    done = subprocess.run(
        [sys.executable, "-c", LIST_MODULES, *shlex.split(command)], capture_output=True, text=True
    )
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
