"""Shares jobs among processes. Private to relstore.

`python -m` of this module is one such process.
`multiprocessing` would run a caller's script again in each of them, and its workers outlive a
parent that is killed. These end when their pipe closes.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from relstore.errors import RelstoreError

Job = TypeVar("Job")
Done = TypeVar("Done")

_SETTING = "RELSTORE_WORKERS"
_MOST_UNASKED = 4  # each takes memory, and reading and storing are not shared
_LIBRARY_THREADS = ("OMP", "OPENBLAS", "MKL")
_FAILED = object()


def allowed() -> int:
    """How many processes may work at once. With one, the work is best not handed over."""
    if asked := os.environ.get(_SETTING, "").strip():
        if not (asked.isdecimal() and int(asked) > 0):
            raise RelstoreError(f"{_SETTING} is {asked!r}. Set it to a whole number from 1 up.")
        return int(asked)
    usable = getattr(os, "sched_getaffinity", None)
    return min(len(usable(0)) if usable else os.cpu_count() or 1, _MOST_UNASKED)


@contextmanager
def shared(
    work: Callable[[Job], Done], jobs: Sequence[Callable[[], Job]], processes: int
) -> Iterator[Iterator[Done]]:
    """What `work` gives for each job, in their order. A job is made only when its turn comes.

    With no `processes` besides this one, a job is done when its result is asked for. So is one
    that failed in a worker, so that its error is raised as it would have been.
    """
    if not processes:
        yield (work(make()) for make in jobs)
        return
    with ExitStack() as stack:
        idle: SimpleQueue[subprocess.Popen[bytes] | None] = SimpleQueue()
        waiting = ThreadPoolExecutor(processes)
        stack.callback(waiting.shutdown, cancel_futures=True)
        for _ in range(min(processes, len(jobs))):
            idle.put(_start(stack))
        answers = zip(jobs, waiting.map(partial(_ask, idle, work), jobs), strict=True)
        yield (work(make()) if done is _FAILED else done for make, done in answers)


def _start(stack: ExitStack) -> subprocess.Popen[bytes] | None:
    environment = os.environ | {f"{name}_NUM_THREADS": "1" for name in _LIBRARY_THREADS}
    # The same relstore as this one, however the caller came by it.
    environment["PYTHONPATH"] = os.pathsep.join(map(os.fspath, sys.path))
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
    stack.callback(_stop, process)
    return process


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:
        pass


def _ask(
    idle: SimpleQueue[subprocess.Popen[bytes] | None],
    work: Callable[[Job], Any],
    make: Callable[[], Job],
) -> Any:
    process = idle.get()
    try:
        if process and process.stdin and process.stdout and process.poll() is None:
            pickle.dump((work, make()), process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            return pickle.load(process.stdout)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        process = None
    finally:
        idle.put(process)
    return _FAILED


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    # Whatever a library prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    gc.set_threshold(100_000)  # a job makes many rows, and few cycles
    with suppress(EOFError):
        while True:
            work, job = pickle.load(sys.stdin.buffer)
            pickle.dump(work(job), answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()
            del job


if __name__ == "__main__":
    _serve()
