"""The tests' side of the launcher."""

import json
import os
import shlex
import signal
import time
from pathlib import Path

_PATIENCE_S = 120


def until(condition):
    deadline = time.monotonic() + _PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.01)


class Process:
    """One relstore command. With `stop_at`, it has reached that step when this returns."""

    def __init__(self, launcher, log, command, db, folder, **faults):
        self._launcher, self._log, self.status = launcher, log, None
        words = [*shlex.split(command), "--db", db]
        self.pid = self._ask("start", command=words, folder=str(folder), log=str(log), **faults)
        if faults.get("stop_at") is not None:
            self._wait()
            assert self.status is None, f"It ended before {faults['stop_at']}: {self.err}"

    def _ask(self, action, **request):
        print(json.dumps([action, request]), file=self._launcher.stdin, flush=True)
        return json.loads(self._launcher.stdout.readline())

    def _wait(self):
        self.status = self._ask("wait", pid=self.pid)

    def _send(self, number):
        if self.status is None:
            os.kill(self.pid, number)
            self._wait()

    def resume(self):
        os.kill(self.pid, signal.SIGCONT)

    def run_for(self, seconds):
        self.resume()
        time.sleep(seconds)
        self._send(signal.SIGSTOP)

    def kill(self):
        self._send(signal.SIGKILL)

    def finish(self, *statuses):
        self._send(signal.SIGCONT)
        assert self.status in (statuses or (0,)), self.out + self.err
        assert "Traceback" not in self.err, self.err
        assert self.status != 2 or "Error: " in self.err
        return self

    @property
    def out(self):
        return Path(f"{self._log}.out").read_text()

    @property
    def err(self):
        return Path(f"{self._log}.err").read_text()

    @property
    def steps(self):
        return json.loads(Path(f"{self._log}.steps").read_text())
