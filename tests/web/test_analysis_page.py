import subprocess
from datetime import timedelta

import pytest

from relstore.store import background, issued
from relstore.store.database import Store
from relstore.store.locks import job_lock
from relstore.web import worker

REFRESH = 'http-equiv="refresh"'


@pytest.fixture
def launched(monkeypatch):
    """The jobs for which a process would have been started."""
    jobs = []
    monkeypatch.setattr(worker, "launch", lambda _store, job, _folder: jobs.append(job))
    return jobs


@pytest.fixture
def store(yard):
    with Store() as opened:
        yield opened


def test_a_process_of_its_own_analyses_with_the_settings_in_use(web, yard, monkeypatch):
    yard.run("analyze --as-of 2024-12-30 --confidence 0.8")
    started, real = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *x, **how: started.append(real(*x, **how)) or started[-1]
    )
    assert REFRESH in web.send("/analysis", as_of="2024-12-31").text
    (process,) = started
    assert process.wait(300) == 0
    assert "relstore.db" not in " ".join(process.args)
    page = web.get("/analysis").text
    assert "Finished" in page
    assert REFRESH not in page
    last = yard.row("select as_of, confidence from runs order by id desc limit 1")
    assert last == {"as_of": "2024-12-31", "confidence": 0.8}


def test_one_job_runs_at_a_time_and_a_double_tap_starts_one(web, launched):
    page, other = web.get("/analysis"), web.get("/analysis")
    web.send(page)
    web.send(page)
    assert "Another job is running" in web.send(other, 422, form=1, period="2024").text
    assert launched == [1]


def test_a_job_is_alive_only_while_its_lock_is_held(web, store, launched):
    web.send("/analysis")
    with job_lock(store, background.LOCK):
        assert background.claim(store, 1)
        assert REFRESH in web.get("/analysis").text
    assert "Stopped before it finished" in web.get("/analysis").text
    web.send("/analysis")
    assert launched == [1, 2]


def test_a_job_that_never_began_is_given_up(web, store, launched, monkeypatch):
    web.send("/analysis")
    monkeypatch.setattr(background, "_TIME_TO_BEGIN", timedelta(seconds=-1))
    web.send("/analysis")
    assert launched == [1, 2]
    assert background.claim(store, 1) is None


def test_a_report_is_kept_in_the_store_and_a_refusal_is_shown(web, yard, store, launched):
    (yard.folder / "my-reports").mkdir()
    own = 'title = "Own"\nformats = ["html"]\nsections = ["methods"]\n'
    yard.write("my-reports/own.toml", own)
    yard.write("my-reports/lost.toml", own + '[scope]\nfleets = "Atlantis"\n')
    web.send("/analysis", form=1, report="own", period="2024-q4", language="uk")
    worker.work(store, launched[-1])
    (report,) = issued.read_issued(store)
    assert list(issued.read_files(store, report.id)) == ["own-2024-Q4-uk.html"]
    assert not list(yard.folder.rglob("*.html"))
    web.send("/analysis", form=1, report="lost")
    worker.work(store, launched[-1])
    assert "Atlantis" in web.get("/analysis").text


def test_a_bad_request_points_at_its_field_and_starts_nothing(web, launched):
    for form, field, typed in [
        (0, "as_of", {"as_of": "2999-01-01"}),
        (1, "report", {"report": "../fleet"}),
        (1, "period", {"period": "soon"}),
        (1, "period", {"period": "2999"}),
        (1, "language", {"language": "xx"}),
        (1, "equipment", {"report": "equipment", "equipment": "nope"}),
        (1, "equipment", {"equipment": "007"}),
    ]:
        assert f'href="#f-{field}"' in web.send("/analysis", 422, form, **typed).text
    assert launched == []
