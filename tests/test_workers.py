import os
import subprocess
import sys
from functools import partial

import pytest

from relstore import workers
from relstore.errors import RelstoreError


def with_process(job):
    print("noise from a library")
    return job, os.getpid()


def only_at_home(home):
    if os.getpid() != home:
        os._exit(9)
    return "done"


def refuse(job):
    raise RelstoreError(f"No {job}.")


def share(work, jobs, processes=2):
    with workers.shared(work, [partial(lambda x: x, job) for job in jobs], processes) as done:
        return list(done)


def test_jobs_are_done_by_other_processes_and_come_back_in_order():
    jobs, processes = zip(*share(with_process, range(7)), strict=True)
    assert jobs == tuple(range(7))
    assert len(set(processes) - {os.getpid()}) == len(set(processes)) == 2


def test_the_jobs_of_workers_that_die_are_done_here():
    assert share(only_at_home, [os.getpid()] * 5) == ["done"] * 5


def test_so_are_those_of_workers_that_cannot_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    assert share(with_process, "ab") == [("a", os.getpid()), ("b", os.getpid())]


def test_a_refusal_reaches_the_caller():
    with pytest.raises(RelstoreError, match=r"No first\."):
        share(refuse, ["first", "second", "third"])


def test_a_script_is_not_run_again(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "from relstore import workers\n"
        "open(__file__ + '.ran', 'a').write('x')\n"
        "with workers.shared(abs, [lambda: -1, lambda: -2], 2) as done: print(*done)\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "1 2\n"
    assert (tmp_path / "unguarded.py.ran").read_text() == "x"


def test_a_worker_ends_when_its_parent_is_gone():
    command = [sys.executable, "-m", workers.__name__]
    assert subprocess.run(command, input=b"", timeout=120).returncode == 0


@pytest.mark.parametrize("setting", ["0", "two", "-1", "1.5"])
def test_a_senseless_number_of_workers_is_refused(monkeypatch, setting):
    monkeypatch.setenv("RELSTORE_WORKERS", setting)
    with pytest.raises(RelstoreError, match=r"RELSTORE_WORKERS is .* whole number"):
        workers.allowed()
