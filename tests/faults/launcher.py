"""Forks relstore processes that have their libraries loaded, so that faults land in the work.

Requests and replies are lines of JSON. A process counts its steps (SQL statements, commits and
file operations), and can stop itself at one of them for the test to do its damage.
"""

import builtins
import gc
import importlib
import io
import json
import os
import pkgutil
import resource
import signal
import sys
import traceback
from contextlib import nullcontext
from pathlib import Path

from sqlalchemy import Engine, event
from sqlalchemy.engine.default import DefaultDialect

import relstore
from relstore.cli.app import main
from tests import future


def is_output(file, mode="r", *_, **__):
    named = not isinstance(file, int)
    return named and mode[0] in "wx" and Path.cwd() in Path(file).resolve().parents


def watch(steps, stop_at):
    def step(name):
        steps.append(name)
        if stop_at in (len(steps) - 1, name) and (stop_at != name or steps.count(name) == 1):
            os.kill(os.getpid(), signal.SIGSTOP)

    def after(owner, method, name, when=lambda *_, **__: True):
        real = getattr(owner, method)

        def watched(*arguments, **named):
            result = real(*arguments, **named)
            if when(*arguments, **named):
                step(name)
            return result

        setattr(owner, method, watched)

    @event.listens_for(Engine, "after_cursor_execute")
    def executed(_connection, _cursor, statement, *_):
        step(statement.split()[0].upper())

    event.listen(Engine, "commit", lambda _: step("committing"))
    after(DefaultDialect, "do_commit", "committed")
    for module in (io, builtins):
        after(module, "open", "file opened", is_output)
    after(os, "fsync", "file synced")
    after(os, "replace", "file named")


def limit_space(file_bytes, pages):
    if file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
    if pages:
        event.listen(Engine, "connect", lambda x, _: x.execute(f"PRAGMA max_page_count = {pages}"))


def run(command, folder, log, stop_at=None, file_bytes=None, pages=None, later=False):
    os.chdir(folder)
    for number, name in enumerate(("in", "out", "err")):
        os.dup2(os.open(f"{log}.{name}", os.O_RDWR | os.O_CREAT), number)
    steps = []
    try:
        with future.version(future.migrations(f"{log}.later")) if later else nullcontext():
            watch(steps, stop_at)
            limit_space(file_bytes, pages)
            main(command)
    except SystemExit as stop:
        if not file_bytes:
            Path(f"{log}.steps").write_text(json.dumps(steps))
        return stop.code or 0


def start(**request):
    if pid := os.fork():
        return pid
    status = 1
    try:
        status = run(**request)
    except BaseException:
        traceback.print_exc()
    finally:
        try:
            sys.stdout.flush()
            sys.stderr.flush()
        finally:
            os._exit(status)


def wait(pid):
    """The exit status, or None if the process has only stopped."""
    _, status = os.waitpid(pid, os.WUNTRACED)
    return None if os.WIFSTOPPED(status) else os.waitstatus_to_exitcode(status)


def serve():
    for module in pkgutil.walk_packages(relstore.__path__, "relstore."):
        if module.name.split(".")[1] in ("store", "etl", "reporting"):
            importlib.import_module(module.name)
    if importlib.util.find_spec("psycopg"):
        importlib.import_module("psycopg")
        importlib.import_module("sqlalchemy.dialects.postgresql")
    importlib.import_module("sqlalchemy.dialects.sqlite")
    gc.freeze()
    for line in sys.stdin:
        action, request = json.loads(line)
        print(json.dumps({"start": start, "wait": wait}[action](**request)), flush=True)


if __name__ == "__main__":
    serve()
