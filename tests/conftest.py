import json
import shlex
import shutil
import textwrap
from dataclasses import dataclass

import pytest

from relstore.cli.app import main
from relstore.store import migrate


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


@pytest.fixture
def site(shell, _empty_store):
    """A folder with an empty store in UTC; `init --timezone` can still change the zone."""
    shutil.copy(_empty_store, shell.folder)
    return shell
