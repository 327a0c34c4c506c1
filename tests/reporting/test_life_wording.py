"""The stored verdicts on wear, trend and fit, in words."""

from dataclasses import replace

import pytest

from relstore.store.runs.results import FleetResult, RepairTimes
from tests.reporting.made_up import Page, counts, html, kind, plotted, subject, trending, unit

pytestmark = pytest.mark.usefixtures("blank_charts")
WORN = {"shape": (1.8, 2.5, 3.1), "model": "weibull", "wear": "wears_out"}


@pytest.mark.parametrize(
    ("stored", "sentence", "on_page_one"),
    [
        (WORN, "Wears out: left to run, 1 in 10 fails by 5,300 km.", "show wear in Brakes"),
        (WORN | {"shape": (1.05, 1.1, 1.15)}, "Wears out slowly:", "frequent with age in Brakes"),
        (WORN | {"replaced": False}, "its first failure by 5,300 km", "with age in Brakes"),
        (WORN | {"wear": "early"}, "Fails early: 1 in 10 fails by 5,300 km", "frequent when new"),
        ({}, "Fails at random: once in 50,000 km on average, old or new.", "no wear"),
        (WORN | {"wear": "random"}, "Fails at random: once in 33,000 km", "no wear"),
        ({"wear": "too_few"}, "Too few failures to tell: 30 in 1,000,000 km.", "too few failures"),
    ],
)
def test_the_sentence_follows_the_stored_verdict(stored, sentence, on_page_one):
    page = Page(html(kind([subject("Brakes", 30, **stored)])))
    assert sentence in page.text("ageing")
    assert on_page_one in page.text("summary")
    assert ("Planned replacement" in page.text("summary")) == (stored == WORN)


def test_no_wear_is_not_claimed_for_what_has_too_few_failures():
    parts = [subject("Brakes", 30), subject("Doors", 3, wear="too_few")]
    assert "too few failures to tell in Doors" in Page(html(kind(parts))).text("summary")


@pytest.mark.parametrize(
    ("basis", "said"),
    [
        ("log", "From the log (3 failures)."),
        ("data_sheet", "From the data sheet (MTBF 4,500 km)."),
        ("both", "From both the log (3 failures) and the data sheet (MTBF 4,500 km)."),
    ],
)
def test_each_subsystem_says_what_it_rests_on(basis, said):
    pump = subject("Pump", 3, wear="too_few", basis=basis, sheet_mtbf=4500.0)
    assert said in Page(html(kind([pump]))).text("ageing")


def test_a_mean_life_that_does_not_exist_is_explained():
    none = dict.fromkeys(["mttf", "mttf_lower", "mttf_upper"])
    part = subject("Brakes", 30, **WORN | none | {"model": "loglogistic", "reason": "Too long."})
    page = Page(html(kind([part])))
    (row,) = page.rows("ageing").values()
    assert (row["Model"], row["Mean life MTTF, 90% bounds"]) == ("log-logistic", "no estimate")
    assert "Brakes: Too long." in page.text("ageing")
    assert "mean life" not in page.text("summary")


@pytest.mark.parametrize("chance", [0.009, 0.011, None])
def test_a_poor_fit_is_cautioned_wherever_its_figures_are(chance):
    page = Page(html(kind([subject("Brakes", 30, **WORN, **plotted(), fit_p_value=chance)])))
    poor = chance == 0.009
    assert ("A poor fit" in page.text("probability")) == poor
    assert ("poorly" in page.text("ageing")) == poor
    assert ("poorly" in page.text("summary")) == poor


def test_a_poor_fits_plot_is_never_cut():
    parts = [subject(f"P{n}", 30 - n, **plotted(), fit_p_value=0.5) for n in range(7)]
    parts.append(subject("Last", 9, **plotted(), fit_p_value=0.001))
    text = Page(html(kind(parts))).text("probability")
    assert "Last Model" in text
    assert "Not drawn: 2 more subsystems" in text


@pytest.mark.parametrize(
    ("found", "on_page_one", "by_the_chart"),
    [
        ("worsening", "Units fail more often as they get older.", "Some rise is natural"),
        ("none", "Parts wear, but are replaced", "Each part wears, but is then replaced."),
        ("improving", "Units fail less often as they get older.", "but is then replaced."),
        ("too_few", "too few failures to tell whether units get worse", "to tell a trend"),
    ],
)
def test_the_trend_is_reconciled_with_wear(found, on_page_one, by_the_chart):
    parts = [subject("Brakes", 30, **WORN, **trending(found)), subject("Doors", 20)]
    page = Page(html(kind(parts, **trending(found))))
    assert on_page_one in page.text("summary")
    assert by_the_chart in page.text("trend")
    assert ("It is no probability" in page.text("trend")) == (found != "too_few")


def test_page_one_names_trends_that_cancel_out():
    parts = [
        subject("Engine", 30, **trending("worsening")),
        subject("Lamps", 20, **trending("improving")),
    ]
    summary = Page(html(kind(parts, **trending("none")))).text("summary")
    assert "failures rise in Engine, and fall in Lamps" in summary


@pytest.mark.parametrize("stands_out", [True, False])
def test_a_units_verdict_is_the_stored_one(stands_out):
    units = [unit("Lemon", 9, chance=0.001, stands_out=stands_out), unit("B")]
    page = Page(html(kind([subject("Brakes", 30)], units)))
    assert (page.rows("units")["Lemon"]["Verdict"] == "Worse than chance") == stands_out
    assert ("Unit Lemon fails more often" in page.text("summary")) == stands_out


@pytest.mark.parametrize("chance", [0.04, 0.06])
def test_fleets_are_ranked_at_like_ages_and_differ_only_by_the_stored_test(chance):
    old = FleetResult("Old", counts(90), 0.6, 70_000.0)
    young = FleetResult("Young", counts(20), 1.7, 30_000.0)
    buses = replace(kind([subject("Brakes", 30)], fleets_p_value=chance), fleets=(old, young))
    page = Page(html(buses))
    rows, differ = page.rows("indicators"), chance < 0.05
    assert list(rows)[-2:] == ["Young", "Old"]
    assert rows["Young"]["Rate ratio at like ages"] == "1.7"
    assert rows["Young"].get("Mean life to first failure") == ("30,000 km" if differ else None)
    assert ("1.7 times the typical one in Young" in page.text("summary")) == differ
    assert ("fleets could be chance" in page.text("summary")) != differ


def test_repair_times_have_their_median_and_90th_percentile():
    timed = counts(30, timed_repairs=30, mttr_hours=6.0, availability=0.99)
    part = subject("Brakes", 30, counts=timed, repair_times=RepairTimes(3.0, None))
    page = Page(html(kind([part], counts=timed, repair_times=RepairTimes(4.0, 15.0))))
    rows = page.rows("indicators")
    assert rows["Whole unit"]["Median repair 90th percentile"] == "4.0 h 9 in 10 within 15 h"
    assert rows["Brakes"]["Median repair 90th percentile"] == "3.0 h"
    assert "half are done within 4.0 h, and 9 in 10 within 15 h" in page.text("summary")
