"""Page one in Ukrainian, with a period, and on one page whatever it has to hold."""

import re
from dataclasses import fields, replace
from io import BytesIO

import pytest
from pypdf import PdfReader

from relstore.language import speaking
from relstore.periods import Period
from relstore.reporting import definition, page, pdf
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sections import summary
from relstore.reporting.sentences import on_failures, on_life, on_work
from relstore.store.runs.periods import Change, Figures, TypeChanges, read_changes
from relstore.store.runs.plans import TypePlans
from relstore.store.runs.results import RunResults
from tests.reporting import made_up_plans as plans
from tests.reporting.made_up import Page, counts, kind, subject, trending, unit
from tests.reporting.made_up_systems import component, solved

QUARTER = Period.parse("2024-Q4")
LONG = "ДОПОМІЖНИЙ ГІДРОАКУМУЛЯТОР ЖИВЛЕННЯ ЩОГЛИ"


def changed(verdict):
    blank = dict.fromkeys(field.name for field in fields(Figures))
    before = Figures(**blank | {"failures": 10, "uncounted_failures": 0, "exposure": 1e5})
    now = replace(before, failures=21, verdict=verdict, rate_ratio=2.1)
    return TypeChanges(Change(None, before, now), ())


def context(*kinds, due=(), kit=None, period=None):
    run = RunResults(1, plans.AS_OF, 0.9, "0", kinds, (), due, kit)
    verdicts = ["could_be_chance"] * (len(kinds) - 1) + ["worse"]
    changes = {each.name: changed(verdict) for each, verdict in zip(kinds, verdicts, strict=True)}
    read = {(read_changes, ("quarter",)): changes}
    return Context(
        run, definition.find("fleet").limits, Formatter(), True, period=period, _read=read
    )


def busy(types, name="Автобус", part="Гальма", period=None):
    """Every type has something to say under every heading."""
    names = [f"{part} {n}" for n in range(5)]
    known = {"availability": 0.97, "mttr_hours": 3.5, "cost": 1200, "currency": "грн"}
    parts = [
        subject(each, 40, (2, 3, 4), wear=wear, counts=counts(40, **known), **trending("worsening"))
        for each, wear in zip(names, ["wears_out"] * 3 + ["early", "random"], strict=True)
    ]
    ages = [replace(plans.BRAKES, subsystem=each, currency="грн") for each in names]
    ages.append(replace(plans.NO_WEAR, subsystem=part))
    risks = plans.at_risk("107", 0.62), plans.at_risk("102", 0.4)
    system = solved([component(each, service_before=17e3, single_point=True) for each in names])
    whole = {"counts": counts(200, **known), **trending("worsening")}
    units = [unit("101", 21, 1e-5, True), unit("102")]
    planned = TypePlans(plans.FORECASTS, risks, (), tuple(ages))
    kinds = [kind(parts, units, f"{name} {n}", system, planned, **whole) for n in range(types)]
    due = tuple(plans.job(str(n), n - 20, names[n % 5]) for n in range(40))
    kit = plans.kit(*map(plans.line, names), currency="грн", note="-")
    return context(*kinds, due=due, kit=kit, period=period)


def alone(shown):
    wanted = definition.find("fleet").model_copy(update={"sections": ("summary",)})
    return page.render(wanted, shown)


@pytest.mark.parametrize(
    ("n", "failures", "jobs"),
    [
        (1, "1 відмова", "1 роботи"),
        (2, "2 відмови", "2 робіт"),
        (5, "5 відмов", "5 робіт"),
        (11, "11 відмов", "11 робіт"),
        (21, "21 відмова", "21 роботи"),
    ],
)
def test_ukrainian_nouns_agree_with_their_counts(n, failures, jobs):
    with speaking("uk"):
        bus = kind([subject("Гальма", n)])
        shown = context(bus, due=tuple(plans.job(str(each), None) for each in range(n)))
        said = (
            on_life.basis(shown.show, bus.parts[0]),
            on_failures.how_often(shown, bus),
            on_work.work_due(shown),
        )
    basis, often, due = (" ".join(text.split()) for text in said)
    assert basis == f"За журналом ({failures})."
    assert f"{failures} за 1 000 000 км сумарного напрацювання (20 одиниць)" in often
    assert due.startswith(f"Для {jobs} дату визначити не вдалося. Внесіть")


@pytest.mark.parametrize("types", [1, 7])
@pytest.mark.parametrize("period", [None, QUARTER])
def test_no_english_is_left_on_the_ukrainian_page(types, period, monkeypatch):
    monkeypatch.setattr(summary, "_fitted", lambda _, whole: whole)
    with speaking("uk"):
        text = Page(alone(busy(types, period=period))).text("summary")
    assert "Найгірші одиниці" in text
    assert set(re.findall("[A-Za-z{}]+", text)) <= {"MTBF", "MTTR", "IV"}


@pytest.mark.parametrize("spoken", ["en", "uk"])
def test_the_lightest_findings_go_first_in_either_language(spoken):
    with speaking(spoken):
        (group,) = summary.build(busy(1, LONG, LONG, QUARTER)).groups
    codes = [point.code for point in group.points]
    assert (codes[0], codes[-1]) == ("how_often", "records")
    assert "downtime" not in codes


def test_a_period_leads_the_findings_and_is_kept_apart_from_all_records():
    text = Page(alone(busy(1, period=QUARTER))).text("summary")
    said = (
        "Order ",
        "In this period: 4th quarter",
        "21 failures were",
        "all records up to 31 Dec",
        "200",
    )
    places = [text.rindex(words) for words in said]
    assert places == sorted(places)
    assert "period" not in Page(alone(busy(1))).text("summary")


def test_a_real_change_leads_even_in_the_smallest_type():
    (point,) = summary.build(busy(20, period=QUARTER)).changes.points
    assert point.lines[0].startswith("Автобус 19: ")


@pytest.mark.parametrize("spoken", ["en", "uk"])
@pytest.mark.parametrize(("types", "name"), [(1, LONG), (3, "Візок"), (20, LONG * 3)])
def test_it_stays_one_page(spoken, types, name, needs_pango):
    with speaking(spoken):
        source = alone(busy(types, name, name, QUARTER))
    assert len(PdfReader(BytesIO(pdf.render(source))).pages) == 1
