import itertools
import json
import shlex
import shutil
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

from relstore.cli.app import main
from relstore.store import migrate
from tests import postgres

ON_BOTH = ("store", "etl", "web")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class Shell:
    """Runs `relstore` commands in this process, in an empty folder."""

    def __init__(self, folder, capsys):
        self.folder = folder
        self._capsys = capsys

    def run(self, command, *more, status=0):
        """`command` is split as a shell would; `more` are passed as they are."""
        self._capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([*shlex.split(command), *map(str, more)])
        outcome = Outcome(stop.value.code or 0, *self._capsys.readouterr())
        assert outcome.status == status, outcome.err
        return outcome

    def write(self, name, text):
        (self.folder / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return name

    def load(self, kind, text, options="", status=0):
        """Import `text` as a CSV file."""
        name = self.write(f"{kind}.csv", text)
        return self.run(f"import {name} --kind {kind} --json {options}", status=status)

    def rows(self, query):
        return self.run("sql --json", query).json

    def row(self, query):
        (only,) = self.rows(query)
        return only


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    """A folder with no store in it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RELSTORE_DB", raising=False)
    return Shell(tmp_path, capsys)


@pytest.fixture(scope="session")
def _empty_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "relstore.db"
    migrate.create(path, "UTC")
    return path


@pytest.fixture(scope="session")
def postgres_server():
    if why := postgres.why_not():
        pytest.skip(why)
    with postgres.Server() as server:
        yield server


@pytest.fixture(scope="session")
def _empty_postgres_store(postgres_server):
    url = postgres_server.new_database()
    migrate.create(url, "UTC")
    return url


@pytest.fixture
def engine(request):
    """`sqlite`; and then `postgresql` too, in the folders ON_BOTH or under `both_engines`."""
    return getattr(request, "param", "sqlite")


def pytest_generate_tests(metafunc):
    test = metafunc.definition
    folder = test.path.relative_to(Path(__file__).parent).parts[0]
    both = folder in ON_BOTH or test.get_closest_marker("both_engines")
    if "engine" in metafunc.fixturenames and both and not test.get_closest_marker("sqlite_only"):
        metafunc.parametrize("engine", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture
def new_store(engine, request, tmp_path):
    """Makes an empty store in UTC on the test's engine, and gives what --db takes."""
    numbers = itertools.count(1)

    def make(name=None):
        if engine == "sqlite":
            path = tmp_path / (name or f"store-{next(numbers)}.db")
            return str(shutil.copy(request.getfixturevalue("_empty_store"), path))
        server = request.getfixturevalue("postgres_server")
        url = server.new_database(like=request.getfixturevalue("_empty_postgres_store"))
        request.addfinalizer(lambda: server.drop(url))
        return url

    return make


@pytest.fixture
def site(shell, engine, new_store, monkeypatch):
    """A folder with an empty store in UTC; `init --timezone` can still change the zone."""
    shell.db = new_store("relstore.db")
    if engine == "postgresql":
        monkeypatch.setenv("RELSTORE_DB", shell.db)
    return shell


@pytest.fixture
def depot(site):
    """Two buses with two subsystems, in Kyiv's zone."""
    site.run("init --timezone Europe/Kyiv")
    site.load("equipment", "equipment,type,fleet,unit\n007,Bus,North,km\nB2,Bus,North,km\n")
    site.load("subsystems", "type,subsystem\nBus,Brakes\nBus,Doors\n")
    return site


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="Fail a test that would be skipped.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Not allowed to skip: {report.longrepr[-1]}"
    return report
