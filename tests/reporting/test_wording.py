"""The report must claim no more than the stored figures show."""

from decimal import Decimal

import pytest

from relstore.store.runs.results import Example, FindingGroup, Point
from tests.reporting.made_up import Page, counts, html, kind, subject, unit

pytestmark = pytest.mark.usefixtures("blank_charts")


def test_b10_is_not_given_from_an_assumed_constant_rate():
    rows = Page(html(kind([subject("Brakes", 30), subject("Doors", 3, wear="too_few")]))).rows(
        "ageing"
    )
    assert rows["Brakes replaced on failure"]["1 in 10 fails by B10"] == "5,300 km"
    assert rows["Doors replaced on failure"]["1 in 10 fails by B10"] == "too few failures"


def test_a_life_beyond_the_ages_observed_is_marked():
    page = Page(html(kind([subject("Brakes", 30, oldest_age=20_000.0)])))
    (row,) = page.rows("ageing").values()
    assert row["Mean life MTTF, 90% bounds"] == "50,000 km* 40,000 to 65,000"
    assert row["1 in 10 fails by B10"] == "5,300 km"
    assert "* Extrapolated" in page.text("ageing")


def test_availability_with_unknown_downtimes_is_an_upper_limit():
    whole = counts(30, availability=0.9912, unknown_downtimes=4)
    page = Page(html(kind([subject("Brakes", 30)], counts=whole)))
    assert "available at most 99.12% of the time; the downtime of 4 jobs" in page.text("summary")
    rows = page.rows("indicators")
    assert rows["Whole unit"]["Availability"] == "99.12% at most"
    assert rows["Brakes"]["Availability"] == "not recorded"


def test_page_one_names_the_subsystems_that_cost_most_time_and_money():
    def part(name, failures, hours, cost):
        figures = counts(failures, downtime_hours=hours, cost=Decimal(cost), currency="EUR")
        return subject(name, failures, counts=figures)

    parts = [
        part("Lamps", 70, 10.0, 100),
        part("Engine", 20, 90.0, 500),
        part("Axle", 10, 9.0, 900),
    ]
    whole = counts(100, availability=0.99, cost=Decimal(1500), currency="EUR")
    summary = Page(html(kind(parts, counts=whole))).text("summary")
    assert "Lamps (70%), Engine (20%) and Axle (10%)" in summary
    assert "most time was lost to Engine: 90 h" in summary
    assert "1,500 EUR. The costliest subsystem is Axle, at 900 EUR" in summary


def test_long_lists_are_cut_to_the_worst_and_say_so():
    parts = [subject(f"P{n}", n) for n in range(1, 41)]
    parts[0] = subject("P1", 1, branch_failures=41)
    parts[-1] = subject("P40", 40, parent_id="P1")
    page = Page(html(kind(parts, [unit(f"U{n}", chance=n / 100) for n in range(1, 60)])))
    tree = page.rows("indicators")
    assert list(tree) == ["Whole unit", "P1", *(f"P{n}" for n in range(40, 26, -1))]
    assert tree["P1"]["Failures"] == "1 41 with its parts"
    assert "The 15 of 40 subsystems" in page.text("indicators")
    rest = page.rows("pareto")["30 other subsystems"]
    assert (rest["Failures"], rest["Running total"]) == (str(30 * 31 // 2), "100%")
    assert list(page.rows("units")) == [f"U{n}" for n in range(1, 11)]


def test_many_types_are_all_listed_but_only_the_worst_in_detail():
    page = Page(html(*(kind([subject(f"P{n}", 20 - n)], name=f"T{n}") for n in range(8))))
    assert list(page.rows("summary")) == ["T0", "T1", "T2"]
    listed = set(page.rows("indicators"))
    assert {"T7", "P2"} <= listed
    assert "P3" not in listed


def test_findings_come_in_order_of_weight_with_the_mend():
    example = (Example("Bus", "B7", None, "event:12", "Looks odd."),)
    findings = (
        FindingGroup("duplicate", "warning", 40, 5, example),
        FindingGroup("from_another_version", "warning", 1, 1, example),
        FindingGroup("silent", "warning", 1, 1, example),
    )
    text = Page(html(kind([subject("Brakes", 30)]), findings=findings)).text("quality")
    assert text.index("Units gone silent") < text.index("Likely duplicates 40 cases on 5 units")
    assert "Unit B7 (event:12): Looks odd. And 39 more" in text
    assert "void the copy" in text


def test_a_curve_with_gaps_in_it_is_still_drawn():
    points = (
        Point(0, 1, 1, 1, None, False),
        Point(1, 0.5, None, None, 0.7, True),
        Point(2, 0, 0, 0, None, True),
    )
    page = Page(html(kind([subject("Brakes", 30, curve=points)])))
    described = [attributes["alt"] for tag, attributes in page.tags if tag == "img"]
    assert sum(alt.startswith("Brakes: ") for alt in described) == 2
