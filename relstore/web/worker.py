"""Does a background job in a process of its own, so that the pages stay quick."""

import os
import subprocess
import sys
import threading
from pathlib import Path
from tempfile import TemporaryDirectory

from relstore.errors import RelstoreError
from relstore.language import mark
from relstore.periods import Period
from relstore.store import background
from relstore.store.background import Task
from relstore.store.database import Store

_CRASHED = mark("It ended unexpectedly. The server's log may say why.")
_BUSY = mark("Another job was still at work. Try again.")
_WAIT_FOR_LOCK_S = 30  # pages take it for a moment, to see whether it is held


def launch(store: Store, job_id: int, definitions: Path | None) -> None:
    # A URL may hold a password, and anyone on the machine can read a command line.
    environment = os.environ | {"RELSTORE_DB": store.location}
    if definitions:
        environment["RELSTORE_REPORTS"] = str(definitions)
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "relstore.web.worker", str(job_id)],
            env=environment,
            stdin=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
    except OSError as error:
        background.finish(store, job_id, "failed", str(error))
        return

    def watch() -> None:
        if process.wait():
            background.finish(store, job_id, "failed", _CRASHED)

    threading.Thread(target=watch, daemon=True).start()


def work(store: Store, job_id: int) -> None:
    with background.awaited_lock(store, background.LOCK, _WAIT_FOR_LOCK_S) as ours:
        if not ours:
            background.finish(store, job_id, "failed", _BUSY)
        elif task := background.claim(store, job_id):
            try:
                problem = _do(store, task)
            except RelstoreError as error:
                background.finish(store, job_id, "failed", str(error))
            else:
                background.finish(store, job_id, "done", problem)


def _do(store: Store, task: Task) -> str | None:
    """What is missing from a report that was issued all the same."""
    # Loaded only now, at low priority and with the job marked as running.
    from relstore.etl.analysis import current
    from relstore.etl.analysis.run import quietly

    if task.report:
        from relstore.reporting.issue import Choices, write_report

        period = Period.parse(task.period) if task.period else None
        choices = Choices(task.language, None, task.equipment)
        with TemporaryDirectory() as out:  # the store keeps the files
            written = write_report(store, task.report, Path(out), period=period, choices=choices)
        return written.problem
    if task.as_of:
        current.current_run(store, task.as_of)
    else:
        current.analyze_today(store, quietly)
    return None


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)
    with Store() as opened:
        work(opened, int(sys.argv[1]))
