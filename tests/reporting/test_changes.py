import re
from html import unescape

import pytest

from relstore.language import speaking
from relstore.periods import Period
from relstore.reporting import page
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition
from relstore.reporting.formatting import Formatter
from relstore.reporting.limits import Limits
from relstore.reporting.sections import changes
from relstore.reporting.sentences.on_changes import headline, period_name
from relstore.store.database import Store
from relstore.store.runs.results import read_run


@pytest.mark.parametrize(
    ("name", "english", "ukrainian"),
    [
        ("2025-04", "April 2025", "квітень 2025 року"),
        ("2025-Q2", "2nd quarter of 2025", "2-й квартал 2025 року"),
        ("2025-W01", "week 1 of 2025", "1-й тиждень 2025 року"),
        ("2025", "2025", "2025 рік"),
    ],
)
def test_periods_are_named(name, english, ukrainian):
    for language, expected in (("en", english), ("uk", ukrainian)):
        with speaking(language):
            assert period_name(Formatter(), Period.parse(name)) == expected


def fill(site):
    """One simulated line: 2 hours' work on 20 days of each month, and a hose that goes bad."""
    site.load("equipment", "equipment,type,unit,in_service\nL1,Line,h,2025-03-01")
    site.load("subsystems", "type,subsystem\nLine,<Hose>\nLine,Pump")
    days = [(month, day) for month in (3, 4) for day in range(5, 25)]
    stopped = [(3, 9), *((4, day) for day in range(6, 24, 2))]
    operations = [
        f"L1,2025-{m:02}-{d:02} 08:00,2025-{m:02}-{d:02} 10:00,"
        f"{'aborted' if (m, d) in stopped else 'completed'},{5 * ((m, d) == (4, 6))}"
        for m, d in days
    ]
    heading = "equipment,started_at,ended_at,outcome,spill_litres"
    site.load("operations", "\n".join([heading, *operations]))
    failures = [f"L1,2025-{m:02}-{d:02} 10:00,<Hose>" for m, d in stopped]
    site.load("events", "\n".join(["equipment,occurred_at,subsystem", *failures]))
    site.run("analyze --as-of 2025-04-30")


@pytest.fixture
def context_of(site):
    fill(site)
    with Store(site.folder / "relstore.db") as store:
        run = read_run(store, 1, examples=1, at_risk=1)
        yield lambda period: Context(run, Limits(), Formatter(), True, store, period)


def test_the_view_compares_rates_and_operations(site):
    fill(site)
    before, now = site.rows(
        "select * from v_periods where length = 'month' and subsystem is null order by first_day"
    )
    names = ("period", "failures", "exposure", "operations", "completed", "spills")
    assert [before[name] for name in names] == ["2025-03", 1, 40, 20, 19, 0]
    assert [now[name] for name in names] == ["2025-04", 9, 40, 20, 11, 1]
    # Nine or ten heads in ten tosses, twice over.
    assert now["p_value"] == pytest.approx(2 * 11 / 1024)
    assert (now["rate_ratio"], now["verdict"], now["success_verdict"]) == (9, "worse", "worse")


def test_the_section_says_what_changed(context_of):
    wanted = Definition(title="Changes", formats=["html"], sections=["changes"])
    html = page.render(wanted, context_of(Period.parse("2025-04")))
    assert "<Hose>" not in html
    text = " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())
    assert "9 failures were logged in this period, against 1 in the one before." in text
    assert "rose by 800%, which is more than chance" in text
    assert "Operations completed 19 of 20 11 of 20 Worse" in text
    assert "<Hose> 1 9" in text
    with speaking("uk"):
        context = context_of(Period.parse("2025-Q2"))
        assert headline(context, context.types[0]).startswith(
            "У цьому періоді зареєстровано 9 відмов, у попередньому — 1."
        )


def test_a_first_year_and_no_period(context_of):
    context = context_of(Period.parse("2025"))
    assert headline(context, context.types[0]) == (
        "10 failures were logged in this period. No usage is known for the period before, so "
        "the rates cannot be compared."
    )
    context = context_of(None)
    assert (changes.build(context), headline(context, context.types[0])) == ([], "")
