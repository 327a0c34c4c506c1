"""What the reports say of forecasts, due work and spares."""

from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from relstore.reporting import pdf
from relstore.store.runs import plans as stored
from tests.reporting import made_up_systems
from tests.reporting.made_up import Page, html
from tests.reporting.made_up_plans import (
    BRAKES,
    NO_WEAR,
    TOO_FEW,
    bus,
    job,
    kit,
    line,
)

pytestmark = pytest.mark.usefixtures("blank_charts")


def test_page_one_opens_with_the_actions():
    due = job("B1", -3), job("B2", 30), job("B3", 31), job("B4", None)
    order = kit(line("Pad"), line("Lamp", 0), line("Disc", 5))
    text = Page(html(bus(), due=due, kit=order)).text("summary")
    said = [
        "Order 5 × Disc and 3 × Pad, for 800 EUR",
        "is then 96.0%, against 29% now",
        "overdue: Brakes of B1. Due within 30 days: Brakes of B2. No day can be put to 1 job.",
        "Replace Brakes at 29,000 km (saves 31%, about 12,000 EUR a year).",
        "On cost alone, run Lamps to failure.",
        "within 30 days: B7 (62%) and B2 (40%)",
        "Expect 4.3 failures (2 to 7) in 30 days and 52 (24 to 91) in 365 days",
        "How often",
    ]
    assert [words for words in said if words not in text] == []
    places = [text.index(words) for words in said]
    assert places == sorted(places)
    assert "may pay" not in text


@pytest.mark.parametrize(
    ("order", "says"),
    [
        (kit(line("Pad", 0), no_stockout_now=0.96), "Nothing to order"),
        (kit(line("Pad"), no_stockout=0.8), "falls short"),
        (kit(line("Pad"), line("Disc", cost=None)), "for at least 300 EUR"),
        (kit(line("Pad"), note="No lead time."), "See the cautions"),
        (kit(line("Disc", cost=None)), "at a cost that is not known"),
        (kit(line("Pad", on_hand=None)), "Count the stock first"),
        (kit(line("Pad"), line("Disc", 0, recommended=None)), "leaves out 1 part"),
        (kit(line("Disc", 0, recommended=None), no_stockout=None), "No order can be worked out"),
    ],
)
def test_an_order_says_what_it_cannot_promise(order, says):
    assert says in Page(html(bus(), kit=order)).text("summary")


@pytest.mark.parametrize(
    ("expected", "says"),
    [
        (11, "beat the plain rule: on average it missed by 1.0 failures, and the rule by 4.0"),
        (6.1, "did about as well as the plain rule"),
        (17, "did worse than the plain rule: on average it missed by 7.0"),
    ],
)
def test_the_track_record_is_told_as_it_was(expected, says):
    track = [
        stored.TrackPoint(date(year, 12, 31), 365, expected, lower, 20, 14, 10)
        for year, lower in ((2022, 10), (2023, 11))
    ]
    page = Page(html(bus(track=track)))
    assert says in page.text("forecasts")
    assert "in 1 of 2 past forecasts. With so few, that may be luck" in page.text("forecasts")
    assert page.rows("forecasts")["31 December 2023"]["Happened"] == "10 outside"


@pytest.mark.parametrize("plan", [BRAKES, NO_WEAR])
def test_the_advice_by_cost_stands_in_for_the_models_service_age(plan):
    system = made_up_systems.solved([made_up_systems.component("Brakes", service_before=17_000.0)])
    modelled = replace(bus(replacements=()), system=system)
    assert "Service Brakes before 17,000" in Page(html(modelled)).text()
    costed = replace(bus(replacements=(replace(plan, subsystem_id="Brakes"),)), system=system)
    page = Page(html(costed, due=(job("B1", 3),)))
    assert "17,000" not in page.text()
    assert "28,734" not in page.text()
    assert ("29,000 km" if plan.age else "run to failure") in page.text("system")


def test_with_nothing_to_plan_from_the_reports_say_what_to_enter():
    plain = bus(replacements=(TOO_FEW,))
    page = Page(html(plain))
    assert "no track record yet" in page.text("forecasts")
    assert "planned_cost and failure_cost" in page.text("maintenance")
    assert "--kind inspections" in page.text("maintenance")
    assert "to failure" not in page.text("summary")
    for report in ("fleet", "spares"):
        assert "--kind parts" in Page(html(plain, report=report)).text("spares")


def test_the_spares_report_has_the_order_then_the_demand():
    order = kit(line("<b>Pad</b>", note="Its shelf life limits the stock."), line("Lamp", 0))
    page = Page(html(bus(), kit=order, report="spares"))
    assert page.sections == ["spares", "demand", "spares_methods"]
    (row,) = page.rows("spares").values()
    assert list(row.values()) == ["<b>Pad</b>", "3", "2", "5", "300 EUR"]
    assert list(page.rows("demand")["Lamp Brakes"].values())[1:] == [
        "44 days", "2.5", "2", "54%", "98%",
    ]  # fmt: skip
    assert "<b>Pad</b> Its shelf life limits" in page.text("demand")


@pytest.mark.parametrize(("days", "warned"), [(-1, True), (1, False)])
def test_the_order_says_that_it_leaves_out_a_backlog(days, warned):
    page = Page(html(bus(), due=(job("B1", days),), kit=kit(line("Pad")), report="spares"))
    assert ("Planned work on Brakes is overdue" in page.text("spares")) == warned


def test_long_lists_are_cut_to_the_worst():
    due = tuple(job(f"B{n}", n - 100) for n in range(199))
    due = (*due[:90], replace(due[90], reason="condition"), *due[91:], job("Last", None))
    page = Page(html(bus(), due=due, kit=kit(*(line(f"P{n}", n) for n in range(1, 41)))))
    assert "15 of 200 jobs" in page.text("maintenance")
    listed = [name for name in page.rows("maintenance") if name[1:].isdigit()]
    assert listed == [*(f"B{n}" for n in range(14)), "B90"]
    assert list(page.rows("spares")) == [f"P{n}" for n in range(40, 25, -1)]
    assert "overdue: 101 jobs on Brakes. Due within 30 days: 30 jobs" in page.text("summary")


@pytest.mark.parametrize("types", [1, 6])
def test_page_one_stays_one_page(types, needs_pango):
    long = "Secondary hydraulic pressure accumulator"
    ages = [replace(BRAKES, subsystem=f"{long} {n}") for n in range(9)]
    system = made_up_systems.solved([made_up_systems.component(long, service_before=17_000.0)])
    kinds = [
        replace(bus(f"Articulated low-floor bus {n}", replacements=(*ages, NO_WEAR)), system=system)
        for n in range(types)
    ]
    due = tuple(job(f"B{n}", n - 20, f"{long} {n % 5}") for n in range(40))
    source = html(
        *kinds, due=due, kit=kit(*(line(f"{long} {n}") for n in range(9))), simulated=True
    )
    first = PdfReader(BytesIO(pdf.render(source[: source.index("<nav>")]))).pages
    assert len(first) == 1
