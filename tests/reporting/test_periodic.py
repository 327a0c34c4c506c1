"""Definitions of the user's own, scopes, `relstore run`, and reports rendered again."""

import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from relstore.reporting import files, request, schedule
from relstore.store.database import Store
from relstore.store.locks import job_lock

pytestmark = pytest.mark.usefixtures("blank_charts")

BRIEF = 'title = "Brief"\nformats = ["html"]\nsections = ["summary", "indicators", "spares"]\n'


@pytest.fixture
def depot(site):
    site.load(
        "equipment",
        """
        equipment,type,fleet,unit,in_service,records_to
        A/1,Bus,North,d,2024-01-01,2025-01-01
        B2,Bus,South,d,2024-01-01,2025-01-01
        T1,Tram,South,d,2024-01-01,2025-01-01
        """,
    )
    site.load("parts", "part,cost,lead_time_days,on_hand\nPad,10,30,0\nBow,50,30,0\n")
    site.load("subsystems", "type,subsystem,part\nBus,Brakes,Pad\nTram,Collector,Bow\n")
    site.load(
        "events",
        """
        ref,equipment,occurred_at,subsystem
        1,A/1,2024-02-01,Brakes
        2,B2,2024-03-05,Brakes
        3,B2,2024-04-10,Brakes
        4,B2,2024-08-10,Brakes
        5,T1,2024-05-20,Collector
        """,
    )
    (site.folder / "my-reports").mkdir()
    site.write("my-reports/fleet.toml", 'based_on = "fleet"\nperiod = "none"\n')
    return site


@pytest.fixture
def today(monkeypatch):
    def set_to(day):
        monkeypatch.setattr(schedule, "today_in", lambda *_: date.fromisoformat(day))

    return set_to


def define(site, name, more=""):
    site.write(f"my-reports/{name}.toml", BRIEF + more)


def issued(site, options="", status=0):
    done = site.run(f"run --json {options}", status=status).json
    return [(each["report"], each["period"]) for each in done["issued"]]


def test_a_period_uses_the_records_up_to_its_end(depot):
    define(depot, "brief")
    assert depot.run("report brief --period 2024-Q1 --json").json["files"] == [
        str(Path("out/brief-2024-Q1.html"))
    ]
    whole = "select failures, exposure from v_indicators where subsystem is null and failures > 0"
    assert depot.rows(whole) == [{"failures": 2, "exposure": 2 * 91}]


def test_a_report_for_a_past_period_does_not_hold_later_reports_back(depot):
    define(depot, "brief")
    depot.run("report brief --period 2024-Q1")
    assert depot.run("report brief --json").json["files"][0] > str(Path("out/brief-2025"))


def test_a_period_that_is_not_over_says_so(depot, monkeypatch):
    monkeypatch.setattr(request, "today_in", lambda *_: date(2024, 5, 9))
    define(depot, "brief")
    depot.run("report brief --period 2024-05")
    assert "so far; records up to 9 May 2024" in Path("out/brief-2024-05.html").read_text("utf-8")
    assert "future" in depot.run("report brief --period 2024-06", status=2).err


@pytest.mark.parametrize("kit_is_stored", [True, False])
def test_a_scope_counts_its_own_units_but_orders_for_all_that_share_a_part(depot, kit_is_stored):
    depot.run("analyze --as-of 2024-12-31")
    if not kit_is_stored:
        depot.load("fleets", "fleet\nEast\n")
    before = depot.rows("select * from v_indicators")
    define(depot, "north", '[scope]\nfleets = "NORTH"\n')
    depot.run("report north")
    run = depot.row("select run_id from v_reports")["run_id"]
    assert depot.row(
        f"select failures, exposure from indicators where run_id = {run} and scope = 'equipment'"
    ) == {"failures": 1, "exposure": 366}
    assert depot.rows(f"select demand, to_order from spares_lines where run_id = {run}") == (
        depot.rows("select demand, to_order from v_spares where part = 'Pad'")
    )
    assert depot.rows("select * from v_indicators") == before
    text = Path("out/north-2024-12-31.html").read_text("utf-8")
    assert "Fleet: North." in text
    assert "Tram" not in text


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ('[scope]\nfleets = ["Nord"]', "Choose from: North, South"),
        ('[scope]\nfleets = ["North"]\ntypes = ["Tram"]', "has no unit of the type Tram"),
        ('subject = "lines"', "no bunkering line"),
        ('subject = "unit"', "--equipment TAG"),
        ('language = "de"', "choose from en, uk"),
        ('since = "2024-01-01"', "without quotes"),
        ('based_on = "flet"', "no built-in report"),
    ],
)
def test_a_definition_that_cannot_be_met_analyses_nothing(depot, more, says):
    define(depot, "mine", more)
    assert says in depot.run("report mine", status=2).err
    assert depot.rows("select * from v_runs") == []


def test_an_issued_report_is_rendered_again_as_it_was(depot):
    depot.write("my-reports/all.toml", 'based_on = "fleet"\nformats = ["html"]\n')
    first = depot.run("report all --period 2024-Q2 --json").json
    depot.load("events", "ref,equipment,occurred_at\n2,A/1,2024-01-05\n6,A/1,2024-06-01\n")
    depot.load("equipment", "equipment,type,fleet\nB2,Bus,North\n")
    depot.load("parts", "part,cost,lead_time_days\nPad,99,5\n")
    depot.load("subsystems", "type,subsystem,usual_action,part\nBus,Brakes,replace,Bow\n")
    depot.run("analyze")
    Path("my-reports/all.toml").unlink()
    (again,) = depot.run(f"report --issued {first['id']} --out again --json").json["files"]
    assert Path(again).read_text("utf-8") == Path(first["files"][0]).read_text("utf-8")
    assert len(depot.run("reports --json").json) == 1


def test_a_template_of_the_users_takes_the_place_of_ours(depot):
    define(depot, "brief")
    (depot.folder / "my-reports/templates").mkdir()
    depot.write("my-reports/templates/custom.css", "h1 { color: teal }")
    page = '{% extends "built-in/page.html" %}\n{% block header %}Depot 7 {{ X }}{% endblock %}'
    depot.write("my-reports/templates/page.html", page.replace("X", "super()"))
    (path,) = depot.run("report brief --json").json["files"]
    text = Path(path).read_text("utf-8")
    assert "Depot 7" in text
    assert "<h1>Brief</h1>" in text
    assert "color: teal" in text


@pytest.mark.parametrize("fault", ["{{ titel }}", "{% if %}"])
def test_a_faulty_template_is_named_with_its_line(depot, fault):
    define(depot, "brief")
    (depot.folder / "my-reports/templates").mkdir()
    depot.write("my-reports/templates/page.html", f"<p>\n{fault}")
    assert "page.html, line 2" in depot.run("report brief", status=2).err


def test_run_issues_each_period_once_and_catches_up(depot, today):
    define(depot, "brief", 'period = "month"\nwait_days = 3\n')
    today("2024-05-03")
    assert issued(depot, "--dry-run") == [("brief", "2024-03")]
    assert depot.rows("select * from v_runs") == []
    assert issued(depot) == [("brief", "2024-03")]
    assert issued(depot) == []
    today("2024-07-04")
    assert issued(depot) == [("brief", "2024-04"), ("brief", "2024-05"), ("brief", "2024-06")]
    assert len(list(Path("out").iterdir())) == 4


def test_a_failing_report_stops_no_other_and_is_tried_again(depot, today):
    today("2024-08-01")
    define(depot, "a", 'period = "quarter"\n[scope]\ntypes = ["Ship"]\n')
    define(depot, "b", "period = quarter\n")
    define(depot, "c", 'period = "quarter"\nsince = 2024-02-15\n')
    assert issued(depot, status=1) == [("c", "2024-Q1"), ("c", "2024-Q2")]
    assert "b.toml" in depot.run("run --quiet", status=1).err
    define(depot, "a", 'period = "quarter"\n')
    define(depot, "b")
    assert issued(depot) == [("a", "2024-Q2")]


def test_a_run_stopped_before_its_files_are_written_is_finished_by_the_next(depot, today):
    today("2024-08-01")
    define(depot, "brief", 'period = "month"\n')
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files.os, "fsync", lambda _: sys.exit(9))
        depot.run("run", status=9)
    assert list(Path("out").iterdir()) == []
    assert issued(depot) == [("brief", "2024-07")]
    assert Path("out/brief-2024-07.html").read_text("utf-8").rstrip().endswith("</html>")
    assert len(depot.rows("select * from v_reports")) == 1


def test_a_second_run_leaves_the_work_to_the_first(depot):
    define(depot, "brief", 'period = "year"\n')
    with Store() as store, job_lock(store, "reports") as held:
        assert held
        assert depot.run("run --json").json["busy"]
    assert len(issued(depot)) == 1


def test_two_processes_at_once_issue_nothing_twice(depot):
    define(depot, "brief", f'period = "year"\nsince = {date.today().year - 2}-01-01\n')
    command = [sys.executable, "-c", "from relstore.cli.app import main; main()", "run"]
    both = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    said = "".join(each.communicate()[0] for each in both)
    assert [each.returncode for each in both] == [0, 0]
    assert said.count("Wrote") == len(depot.rows("select * from v_reports")) == 2


def test_tags_give_distinct_and_harmless_file_names():
    names = [files.in_file_name(tag) for tag in ("A/1", "A_1", "A:1", "../x", "АВ-12", "x" * 300)]
    assert len(set(names)) == 6
    assert all(len(name) < 60 and not set(name) & set('./\\:*?"<>|') for name in names)
    assert names[4] == "АВ-12"
