import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from relstore.etl.importing.files import import_file
from relstore.sheets import ReadOptions
from relstore.store import migrate
from relstore.store.database import Store
from tests import postgres
from tests.faults import stores
from tests.faults.processes import Process


@pytest.fixture(scope="session")
def _launcher(tmp_path_factory):
    if not hasattr(os, "fork"):
        pytest.skip("These tests need fork and signals")
    settings = {name: x for name, x in os.environ.items() if not name.startswith("RELSTORE_")}
    settings["OPENBLAS_NUM_THREADS"] = "1"  # threads do not survive a fork
    settings["TMPDIR"] = str(tmp_path_factory.mktemp("left-by-the-killed"))
    with subprocess.Popen(
        [sys.executable, "-m", "tests.faults.launcher"],
        cwd=Path(__file__).parents[2],
        env=settings,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as launcher:
        yield launcher


@pytest.fixture(scope="session")
def _history(tmp_path_factory):
    path = tmp_path_factory.mktemp("history") / "history.csv"
    path.write_text(stores.jobs(30, "H"))
    return path


@pytest.fixture(scope="session")
def _originals():
    """The store that a test's stores are copies of, by the server that holds it."""
    return {}


@pytest.fixture(scope="session")
def durable_server():
    if why := postgres.why_not():
        pytest.skip(why)
    with postgres.Server(durable=True) as server:
        yield server


@pytest.fixture
def server(engine, request):
    return request.getfixturevalue("postgres_server") if engine == "postgresql" else None


class Depot:
    """A store, and a working folder with a file to import."""

    def __init__(self, db, folder, launcher):
        self.db, self.folder, self._launcher, self.started = db, folder, launcher, []
        folder.mkdir()
        (folder / "jobs.csv").write_text(stores.jobs(stores.JOBS, "J", buses=40))

    def start(self, command, **faults):
        log = self.folder.parent / f"process-{len(self.started)}"
        self.started.append(Process(self._launcher, log, command, self.db, self.folder, **faults))
        return self.started[-1]

    def run(self, command, **faults):
        return self.start(command, **faults).finish()

    def checked(self, **faults):
        """The contents, once relstore has been the first to open the store and found it sound."""
        stores.settle(self.db)
        self.run("check", **faults)
        return stores.contents(self.db)


@pytest.fixture
def new_depot(server, _launcher, _history, _originals, tmp_path_factory):
    """Makes a depot whose store holds 30 failures; or, if `bare`, one with no store yet."""
    depots = []

    def place(like=None):
        if server:
            db = server.new_database(like)
            # Until one, PostgreSQL does not log the first numbers that a copied sequence gives.
            server.execute("checkpoint")
            return db
        path = tmp_path_factory.mktemp("store") / "relstore.db"
        return str(shutil.copy(like, path) if like else path)

    def make(bare=False):
        db = place(None if bare else _originals[server])
        folder = tmp_path_factory.mktemp("depot") / "work"
        depots.append(Depot(db, folder, _launcher))
        return depots[-1]

    if server not in _originals:
        original = place()
        migrate.create(original, "UTC", simulated=True)
        with Store(original) as store:
            import_file(
                store, _history, "events", ReadOptions(sets=["type=Bus"]), create_missing=True
            )
        _originals[server] = original
    yield make
    for depot in depots:
        for process in depot.started:
            process.kill()
        if server:
            server.drop(depot.db)
