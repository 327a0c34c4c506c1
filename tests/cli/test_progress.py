"""Progress reaches a terminal's standard error, and nothing else."""

import io
import sys
import threading
from contextlib import contextmanager

import pytest

from relstore import progress
from relstore.cli import progress as bar
from relstore.cli.output import say
from relstore.sheets import Field, read_table

PAIR = """
top = "pair"
blocks.pair = { standby = ["a", "b"] }
components.a.life = { distribution = "exponential", mean = 100 }
components.b.life = { distribution = "exponential", mean = 100 }
"""


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def shows(self, text):
        with self._written:
            return self._written.wait_for(lambda: text in self.getvalue(), 60)


def test_a_long_job_gets_a_bar_with_messages_above_it(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(bar, "_WAIT_S", 0)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    message = "[bold]" + "a long message " * 20 + "ends"
    with bar.shown_progress("Reading"):
        progress.advance("Storing [red]", 1, 4)
        assert terminal.shows("25%")
        say(message)
    assert "Storing [red]" in terminal.getvalue()
    assert f"{message}\n" in terminal.getvalue()
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("stream", "wait", "quiet"),
    [(io.StringIO, 0, False), (Terminal, 0, True), (Terminal, 600, False)],
)
def test_a_pipe_a_quiet_job_and_a_short_one_get_nothing(monkeypatch, stream, wait, quiet):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr(bar, "_WAIT_S", wait)
    monkeypatch.setattr(sys, "stderr", stream())
    before = threading.active_count()
    with bar.shown_progress("Reading", quiet=quiet):
        assert threading.active_count() == before + (wait > 0)
    assert sys.stderr.getvalue() == ""


def test_an_inner_loop_gives_the_stage_back():
    with progress.watched("Analysing") as gauge:
        seen = [gauge.reading for _ in progress.through("Simulating", "ab")]
    assert seen == [("Simulating", 0, 2), ("Simulating", 1, 2)]
    assert gauge.reading == ("Analysing", 0, 0)


def test_reading_a_file_reports_its_share_and_gives_the_stage_back(tmp_path, stages):
    (tmp_path / "lives.csv").write_text("time\n5\n7\n", encoding="utf-8")
    with stages() as seen, progress.watched("Fitting"):
        read_table(tmp_path / "lives.csv", [Field("time", "number")])
    assert seen == ["Fitting", "Reading", "Fitting"]


@pytest.fixture
def stages(monkeypatch):
    """Every stage that a terminal's bar could have shown."""
    seen = []

    class Gauge(progress.Gauge):
        def __setattr__(self, name, reading):
            seen.append(reading[0])
            super().__setattr__(name, reading)

    monkeypatch.setattr(progress, "Gauge", Gauge)
    monkeypatch.setattr(bar, "_draw", lambda *_: None)

    @contextmanager
    def on_a_terminal():
        with monkeypatch.context() as patch:
            patch.setattr(sys.stderr, "isatty", lambda: True)
            yield seen

    return on_a_terminal


@pytest.mark.parametrize(
    ("command", "stage"),
    [
        ("import events.csv --kind events", "Storing"),
        ("analyze", "Analysing"),
        ("report fleet --format html", "Analysing"),
        ("report fleet --format xlsx", "Writing the workbook"),
        ("run", "Analysing"),
        ("spares", "Analysing"),
        ("transfer", "Analysing"),
        ("backtest --as-of 2024-03-01 --days 30", "Forecasting"),
        ("backup again.zip", "Backing up"),
        ("restore saved.zip --db new.db", "Restoring"),
        ("check", "Checking, stage 4"),
        ("upgrade", "Upgrading"),
        ("export events --out out.csv", "Exporting"),
        ("imports undo 2", "Undoing"),
        ("prune", "Pruning"),
        ("evaluate pair.toml --method simulation --histories 500 --at 50", "Simulating"),
    ],
)
def test_long_commands_report_their_stages(site, stages, command, stage):
    site.load(
        "equipment", "equipment,type,unit,in_service\nL1,Line,h,2024-01-01\nB1,Bus,d,2024-01-01\n"
    )
    site.load("events", "equipment,occurred_at\nB1,2024-02-01\nB1,2024-06-01\n")
    site.write("pair.toml", PAIR)
    site.run("backup saved.zip")
    with stages() as seen:
        done = site.run(f"{command} --json")
    assert any(each.startswith(stage) for each in seen), seen
    assert done.json
