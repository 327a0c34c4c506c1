"""The time and memory of a whole command, with all of its processes."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import psutil

_LOOK_EVERY_S = 0.2
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Step(NamedTuple):
    seconds: float
    cpu_seconds: float
    gigabytes: float
    printed: str


def measured(name: str, *command: str | Path) -> Step:
    """Memory is the larger of one process's peak and the largest sum that was seen."""
    over, sums = threading.Event(), [0]

    def watch(parent: psutil.Process) -> None:
        while not over.wait(_LOOK_EVERY_S):
            with suppress(psutil.Error):
                family = [parent, *parent.children(recursive=True)]
                sums.append(sum(each.memory_info().rss for each in family))

    with TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT) as process:
            threading.Thread(target=watch, args=[psutil.Process(process.pid)], daemon=True).start()
            _, status, used = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        over.set()
        output.seek(0)
        printed = output.read()
    if process.returncode:
        raise SystemExit(f"{name} ended with status {process.returncode}:\n{printed}")
    peak = max(*sums, used.ru_maxrss * _MAXRSS_BYTES)
    step = Step(seconds, used.ru_utime + used.ru_stime, peak / 1e9, printed)
    print("  {:20}{:8.1f} s{:8.1f} s of CPU{:6.2f} GB".format(name, *step[:3]), flush=True)
    return step
