"""What `--help` says, over the whole tree of commands."""

import inspect
import io
import re
import shlex
import shutil
from collections import defaultdict
from contextlib import chdir
from pathlib import Path

import pytest
from waitress.server import BaseWSGIServer

import relstore
from relstore.cli.app import main
from tests import commands
from tests.commands import LEAVES, TREE, example_of, options_of

CHECKOUT = Path(__file__).parents[2]
# What the examples speak of.
FILES = {
    "equipment.csv": "equipment,type,unit,in_service\n"
    "007,Bus,km,2023-01-01\nTT-1,Line,h,2023-01-01\n",
    "subsystems.csv": "type,subsystem,mtbf,part\nBus,Brakes,,Brake pad\nLine,Hose,3000,\n",
    "parts.csv": "part,cost\nBrake pad,20\n",
    "readings.csv": "equipment,read_at,value\n007,2023-01-01,0\n007,2025-06-01,70000\n",
    "operations.csv": "equipment,started_at,ended_at,outcome\n"
    "TT-1,2025-04-01 08:00,2025-04-01 14:00,completed\n",
    "events.csv": "ref,equipment,occurred_at,subsystem,open\n"
    "W16,007,2023-06-01,Brakes,\nW17,007,2025-07-01,Brakes,yes\n",
    "jobs.csv": "Equipment,Date\n007,2024-03-25\n",
    "orders.toml": 'kind = "events"\n',
    "line.toml": 'top = "hose"\n[components.hose]\nlife = { subsystem = "Hose" }\n',
    "hoses.csv": "Hours\n410\n630\n820\n1140\n",
    "repairs.csv": "equipment,time,status\nA,100,1\nA,250,1\nA,320,1\nA,600,0\n",
    "units.csv": "subsystem,mtbf,cost\nPump,40000,10\n",
}
KINDS = ("equipment", "parts", "subsystems", "readings", "operations", "events")
FIRST = {
    "restore": "backup",
    "model detach": "model attach",
    "model show": "model attach",
    "profile show": "profile save",
    "profile remove": "profile save",
    "user password": "user add",
    "user role": "user add",
    "user remove": "user add",
    "imports undo": "import",
}
# The options that have more than one sense, and the commands that depart from the usual one.
OTHER_SENSES = {
    "--at": ["fit", "trend", "evaluate", "log repair", "log operation"],
    "--db": ["demo", "fit", "trend", "interval"],
    "--format": ["export"],
    "--out": ["export", "template"],
    "--set": ["evaluate", "model attach", "log correct", "subsystem add", "subsystem set"],
    "--shape": ["fit"],
    "--target": ["allocate"],
}
IN_PYTHON = {
    "columns": "--map",
    "constants": "--set",
    "parameters": "--set",
    "equipment_type": "--type",
    "formats": "--format",
    "limits": "--limit",
}


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("depot")
    for name, text in FILES.items():
        (folder / name).write_text(text, "utf-8")
    shutil.copy(CHECKOUT / "examples" / "models" / "bunkering_line.toml", folder)
    with chdir(folder):
        for line in ["init --timezone Europe/Kyiv", *(f"import {x}.csv --kind {x}" for x in KINDS)]:
            with pytest.raises(SystemExit, match="0"):
                main([*line.split(), "--db", "relstore.db"])
    return folder


@pytest.mark.parametrize("name", TREE)
def test_every_help_has_an_example_on_one_line(shell, name):
    example = example_of(TREE[name])
    assert example.startswith(f"relstore {name}")
    assert f"  Example: {example}" in shell.run(f"{name} --help").out.splitlines()


# test_demo.py runs `relstore demo`, which is also the example of `relstore --help`.
@pytest.mark.parametrize("name", [x for x in TREE if x not in ("", "demo", "reader")])
def test_the_example_works(shell, depot, monkeypatch, name):
    shutil.copytree(depot, shell.folder, dirs_exist_ok=True)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"long enough\n" * 2)))
    monkeypatch.setattr(BaseWSGIServer, "run", lambda _: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    for each in filter(None, (FIRST.get(name), name)):
        line = example_of(TREE[each]).removeprefix("relstore ").partition(" > ")[0]
        done = shell.run(line, *["--port", "0"] * (each == "serve"))
    assert done.out or done.err or "--quiet" in line


def test_the_example_of_reader_works_on_postgresql(shell, postgres_server, monkeypatch):
    url = postgres_server.new_database()
    shell.run("init --db", url)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"long enough\n")))
    *words, _ = shlex.split(example_of(TREE["reader"]))
    try:
        assert "Created the role" in shell.run("", *words[1:], url).out
    finally:
        postgres_server.drop(url)
        postgres_server.execute(f"DROP ROLE IF EXISTS {words[2]}")


@pytest.mark.parametrize("name", LEAVES)
def test_every_option_is_described(name):
    options = options_of(LEAVES[name])
    assert {"--db", "--json"} <= {word for each in options for word in each.opts}
    assert all(each.help.endswith(".") for each in LEAVES[name].params)
    assert all(each.is_flag or each.metavar for each in options)
    assert all(re.fullmatch("-(-[a-z]+)+", word) for each in options for word in each.opts)


def test_an_option_has_one_metavar_and_one_help():
    senses = defaultdict(set)
    for name, command in LEAVES.items():
        for each in options_of(command):
            if name not in OTHER_SENSES.get(each.opts[0], ()):
                senses[each.opts[0]].add((each.metavar, each.help))
    assert {name: found for name, found in senses.items() if len(found) > 1} == {}


@pytest.mark.parametrize(
    ("function", "name"),
    [
        *((getattr(relstore, x), x) for x in ("fit", "trend", "evaluate", "allocate", "interval")),
        *((getattr(relstore.Store, x), x) for x in ("analyze", "report", "sql")),
        *((getattr(relstore.Store, x), f"log {x}") for x in ("correct", "void")),
        (relstore.Store.load, "import"),
        (relstore.Store.log, "log failure"),
    ],
)
def test_python_has_the_names_and_defaults_of_the_options(function, name):
    options = {each.opts[0]: each for each in options_of(LEAVES[name])}
    for word, argument in inspect.signature(function).parameters.items():
        if argument.kind is argument.KEYWORD_ONLY:
            option = options[IN_PYTHON.get(word, "--" + word.replace("_", "-"))]
            assert option.required == (argument.default is argument.empty)
            if not option.required:
                assert str(argument.default or None) == str(option.default or None), word


def test_messages_and_the_manual_name_only_options_that_exist():
    sources = [*CHECKOUT.glob("relstore/**/*.py"), *CHECKOUT.glob("templates/**/*.html")]
    pages = [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md"), *CHECKOUT.glob("examples/*.md")]
    mention = re.compile(rf"relstore ({'|'.join(LEAVES)})\b((?:(?!relstore )[^`#;|\n])*)")
    named = [
        (file.name, name, word)
        for file in sources + pages
        for name, rest in mention.findall(file.read_text("utf-8"))
        for word in re.findall(r"--[a-z-]+", rest.partition(". ")[0])
    ]
    known = {
        name: {"--help", *(word for x in command.params for word in x.opts + x.secondary_opts)}
        for name, command in LEAVES.items()
    }
    assert len(named) > 100
    assert [each for each in named if each[2] not in known[each[1]]] == []


def test_the_reference_is_up_to_date():
    assert commands.PAGE.read_text("utf-8") == commands.page(), "Run: make commands"
