"""What the reports say of forecasts, due work and spares."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO

import pytest
from pypdf import PdfReader

from relstore.reporting import pdf
from relstore.store import run_plans as stored
from tests.reporting import test_system
from tests.reporting.made_up import Page, html, kind, subject

pytestmark = pytest.mark.usefixtures("blank_charts")

AS_OF = date(2024, 12, 31)
FORECASTS = tuple(
    stored.Forecast(None, days, 20, days / 7, days // 15, days // 4, None) for days in (30, 90, 365)
)
BRAKES = stored.Replacement("Brakes", "Brakes", "km", 28_734.0, 0.314, 12_345.0, "EUR", None)
NO_WEAR = stored.Replacement("Lamps", "Lamps", "km", None, None, None, None, "No wear-out.", True)
TOO_FEW = stored.Replacement("Axle", "Axle", "km", None, None, None, None, "Too few failures.")


def at_risk(name, probability):
    whole = stored.Risk(name, None, "km", None, 30, probability)
    return stored.UnitAtRisk(whole, stored.Risk(name, "Brakes", "km", 41_200, 30, probability / 2))


def bus(name="Bus", **changes):
    risks = at_risk("B7", 0.62), at_risk("B2", 0.4)
    plans = stored.TypePlans(FORECASTS, risks, (), (TOO_FEW, BRAKES, NO_WEAR))
    parts = [subject("Brakes", 40, (2, 3, 4), wear="wears_out"), subject("Lamps", 30)]
    return kind(parts, name=name, plans=replace(plans, **changes))


def job(unit, days, subsystem="Brakes"):
    day = None if days is None else AS_OF + timedelta(days)
    detail = "Replace at an age of 28,734 km, counted from new."
    return stored.Due(unit, subsystem, "replacement", day, detail)


def line(part, to_order=3, **changes):
    figures = 44.0, 2.0, 2.5, 2 + to_order, to_order, 0.98, 0.54, Decimal(100 * to_order), None
    return replace(stored.KitLine(part, (("Bus", "Brakes"),), *figures), **changes)


def kit(*lines, **changes):
    cost = sum(each.cost or Decimal() for each in lines)
    return replace(stored.Kit(30.0, 0.95, None, 0.96, 0.29, cost, "EUR", None, lines), **changes)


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
    system = test_system.solved([test_system.component("Brakes", service_before=17_000.0)])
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
def test_page_one_stays_one_page(types):
    try:
        import weasyprint  # noqa: F401
    except OSError:
        pytest.skip("Pango is not installed")
    long = "Secondary hydraulic pressure accumulator"
    ages = [replace(BRAKES, subsystem=f"{long} {n}") for n in range(9)]
    system = test_system.solved([test_system.component(long, service_before=17_000.0)])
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
