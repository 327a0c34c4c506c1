"""A throw-away PostgreSQL server, from the system's own binaries."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

_AS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0
_SETTINGS = """
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_connections = 200
"""
# The tests' own account needs no password; the roles that they create do.
_ACCESS = "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"


def binaries():
    """Debian keeps the server's programs off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda x: x.parts[-3])
    found = debian[-1] if debian else shutil.which("initdb")
    return Path(found).parent if found else None


def why_not():
    if not binaries():
        return "PostgreSQL's server is not installed (on Debian: apt install postgresql)"
    if not find_spec("psycopg"):
        return "psycopg is not installed (pip install -e '.[postgres]')"
    return None


class Server:
    """Unless it is `durable`, it does not wait for the disk."""

    def __init__(self, durable=False, settings=""):
        # Not in pytest's folder, which the `postgres` user cannot enter.
        self.folder = Path(tempfile.mkdtemp(prefix="relstore-postgres-"))
        self._data = self.folder / "data"
        self._numbers = itertools.count(1)
        if _AS_ROOT:
            shutil.chown(self.folder, "postgres")
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._run("initdb", "-U", "postgres", "-E", "UTF8", "--no-locale", "--no-sync")
        with (self._data / "postgresql.conf").open("a") as file:
            file.write(f"{_SETTINGS}port = {self.port}\nfsync = {'on' if durable else 'off'}\n")
            file.write(settings)
        (self._data / "pg_hba.conf").write_text(_ACCESS)

    def _run(self, program, *arguments, check=True):
        done = subprocess.run(
            [binaries() / program, "-D", self._data, *arguments],
            user="postgres" if _AS_ROOT else None,
            cwd=self.folder,
            capture_output=True,
            text=True,
        )
        assert not (check and done.returncode), done.stdout + done.stderr

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log")

    def stop(self, check=True):
        """At once, as in a crash."""
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate", check=check)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop(check=False)
        shutil.rmtree(self.folder)

    def url(self, database="postgres", user="postgres"):
        return f"postgresql://{user}@127.0.0.1:{self.port}/{database}"

    def execute(self, statement):
        import psycopg

        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(statement)

    def new_database(self, like=None):
        """The URL of an empty database, or of a copy of the one at the URL `like`."""
        name = f"store_{next(self._numbers)}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {_name(like) if like else 'template0'}")
        return self.url(name)

    def drop(self, url):
        self.execute(f"DROP DATABASE {_name(url)} WITH (FORCE)")


def _name(url):
    return url.rpartition("/")[2]
