import os
import subprocess
import sys
from functools import partial

import pytest
from sqlalchemy import select

from relstore.errors import RelstoreError
from relstore.etl.analysis import run, workers
from relstore.store.database import Store
from relstore.store.results import OfRun
from relstore.store.schema import Base

no_store = pytest.mark.sqlite_only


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


@no_store
def test_jobs_are_done_by_other_processes_and_come_back_in_order():
    jobs, processes = zip(*share(with_process, range(7)), strict=True)
    assert jobs == tuple(range(7))
    assert len(set(processes) - {os.getpid()}) == len(set(processes)) == 2


@no_store
def test_the_jobs_of_workers_that_die_are_done_here():
    assert share(only_at_home, [os.getpid()] * 5) == ["done"] * 5


@no_store
def test_so_are_those_of_workers_that_cannot_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    assert share(with_process, "ab") == [("a", os.getpid()), ("b", os.getpid())]


@no_store
def test_a_refusal_reaches_the_caller():
    with pytest.raises(RelstoreError, match=r"No first\."):
        share(refuse, ["first", "second", "third"])


@no_store
def test_a_script_is_not_run_again(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "from relstore.etl.analysis import workers\n"
        "open(__file__ + '.ran', 'a').write('x')\n"
        "with workers.shared(abs, [lambda: -1, lambda: -2], 2) as done: print(*done)\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "1 2\n"
    assert (tmp_path / "unguarded.py.ran").read_text() == "x"


@no_store
def test_a_worker_ends_when_its_parent_is_gone():
    command = [sys.executable, "-m", workers.__name__]
    assert subprocess.run(command, input=b"", timeout=120).returncode == 0


@no_store
@pytest.mark.parametrize("setting", ["0", "two", "-1", "1.5"])
def test_a_senseless_number_of_workers_is_refused(monkeypatch, setting):
    monkeypatch.setenv("RELSTORE_WORKERS", setting)
    with pytest.raises(RelstoreError, match=r"RELSTORE_WORKERS is .* whole number"):
        workers.allowed()


def results_of(run_id):
    found = {}
    with Store() as store, store.reading() as connection:
        for model in (x.class_ for x in Base.registry.mappers if issubclass(x.class_, OfRun)):
            kept = [x for x in model.__table__.c if x.name not in ("id", "run_id")]
            query = select(*kept).where(model.run_id == run_id).order_by(model.id)
            found[model.__tablename__] = connection.execute(query).all()
    return found


def test_a_shared_run_stores_what_one_process_does(depot, monkeypatch):
    kinds = ("Bus", "Tram", "Van")
    depot.load(
        "equipment",
        "equipment,type,unit,in_service\n" + "".join(f"{x}1,{x},d,2024-01-01\n" for x in kinds),
    )
    depot.load("parts", "part,cost,lead_time_days,on_hand\nPad,10,20,1")
    depot.load(
        "subsystems",
        "type,subsystem,usual_action,part,service_every_days\n"
        + "".join(f"{x},Brakes,replace,Pad,90\n" for x in kinds),
    )
    depot.load(
        "events",
        "equipment,subsystem,occurred_at\n"
        + "".join(
            f"{x}1,Brakes,2024-{month:02}-{3 + month * step % 20:02}\n"
            for step, x in enumerate(kinds, 1)
            for month in range(2, 13, step)
        ),
    )
    spells = "select equipment, subsystem, entry_age, exit_age, failed from v_spells order by 1, 4"
    depot.analyze()
    alone = results_of(1), depot.rows(spells)

    asked = []
    ask = workers._ask
    monkeypatch.setattr(workers, "_ask", lambda *x: asked.append(done := ask(*x)) or done)
    monkeypatch.setattr(run, "_WORTH_SHARING", 0)
    monkeypatch.setenv("RELSTORE_WORKERS", "2")
    depot.analyze()
    assert [type(x).__name__ for x in asked] == ["Outcome"] * 3
    assert (results_of(2), depot.rows(spells)) == alone
    assert all(alone[0][name] for name in ("risks", "due_work", "phrases", "spares_lines"))
