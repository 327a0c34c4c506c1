"""A fleet report keeps to its pages, however much there is to say."""

import base64
from dataclasses import fields, replace
from io import BytesIO
from itertools import pairwise

import pytest
from pypdf import PdfReader

from relstore.etl.findings import KINDS
from relstore.language import speaking
from relstore.periods import Period
from relstore.reporting import definition, printing
from relstore.reporting.charts import canvas
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.limits import Limits
from relstore.store.runs import plans as run_plans
from relstore.store.runs import results as stored
from relstore.store.runs.periods import Change, Figures, TypeChanges, read_changes
from relstore.store.runs.systems import CausesAt
from tests.reporting import made_up_plans as plans
from tests.reporting.made_up import Page, counts, html, kind, plotted, subject, trending, unit
from tests.reporting.made_up_systems import component, solved

FLEET = definition.find("fleet")


@pytest.fixture
def empty_charts(monkeypatch):
    """Charts take their true room, but are not drawn."""

    def sized(figure):
        width, height = figure.get_size_inches()
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"/>'
        return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()

    monkeypatch.setattr(canvas, "embedded", sized)


def crowded(types, period=None, name="Hydraulic pump"):
    """Every list is longer than its limit, and every kind of finding is there."""
    names = [f"{name} {n}" for n in range(20)]
    drawn = plotted() | trending("worsening")
    parts = [subject(x, 40, (2, 3, 4), wear="wears_out", **drawn) for x in names]
    causes = tuple(CausesAt(n * 1e4, dict.fromkeys(names, n / 500)) for n in range(11))
    system = solved([component(x, service_before=17e3) for x in names], causes=causes)
    planned = run_plans.TypePlans(
        tuple(replace(each, subsystem=x) for x in (None, *names) for each in plans.FORECASTS),
        tuple(plans.at_risk(f"U{n}", 0.5) for n in range(10)),
        (run_plans.TrackPoint(plans.AS_OF, 30, 4.0, 1, 8, 5.0, 3),) * 12,
        tuple(replace(plans.BRAKES, subsystem=x) for x in names),
    )
    units = [unit(f"U{n}", 21, 1e-5, True) for n in range(20)]
    one = kind(parts, units, "Bus", system, planned, **drawn)
    one = replace(one, fleets=tuple(stored.FleetResult(x, counts(9), 1.2, None) for x in names))
    kinds = tuple(replace(one, name=f"Type {n}") for n in range(types))
    examples = (stored.Example("Type 0", "U1", names[0], "event:12", "It looks odd. " * 8),) * 3
    findings = tuple(stored.FindingGroup(c, k.level, 9, 5, examples) for c, k in KINDS.items())
    due = tuple(plans.job(f"U{n}", -n, names[n]) for n in range(20))
    kit = plans.kit(*map(plans.line, names))
    run = stored.RunResults(1, plans.AS_OF, 0.9, "0", kinds, findings, due, kit)
    blank = dict.fromkeys(field.name for field in fields(Figures))
    same = {"failures": 10, "uncounted_failures": 0, "exposure": 1e5, "estimated_exposure": 0}
    figures = Figures(**blank | same | {"last_day": plans.AS_OF, "units": 20, "mtbf": 1e4})
    figures = replace(figures, availability=0.9, unknown_downtimes=0)
    whole, *each = (Change(x, figures, figures) for x in (None, *names))
    changes = {x.name: TypeChanges(whole, tuple(each)) for x in kinds}
    read = {(read_changes, ("quarter",)): changes}
    return Context(run, FLEET.limits, Formatter(), True, period=period, _read=read)


def pages(made):
    return len(PdfReader(BytesIO(made.pdf)).pages)


def test_sixty_crowded_types_take_under_forty_pages(needs_pango, empty_charts):
    with speaking("uk"):
        made = printing.printed(FLEET, crowded(60, Period.parse("2024-Q4")))
    assert pages(made) < 40
    assert "межі сторінок (39)" in made.html
    assert Page(made.html).sections == FLEET.sections


def test_a_report_is_shortened_only_if_it_is_too_long(needs_pango):
    wanted = FLEET.model_copy(update={"sections": ["indicators"]})
    whole = printing.printed(wanted, context := crowded(1))
    assert pages(whole) == 2
    assert "left out to keep" not in whole.html
    short = printing.printed(wanted, replace(context, limits=Limits(pages=1)))
    assert pages(short) == 1
    assert "within the limit of pages (1)" in short.html


def test_types_give_way_before_the_actions_and_every_limit_ends_at_one():
    steps = [FLEET.limits, *FLEET.limits.ever_tighter()]
    assert [each.types for each in steps[:4]] == [3, 3, 2, 1]
    assert {(each.jobs, each.parts) for each in steps[:4]} == {(15, 15)}
    assert all(a != b and b.pages == 39 for a, b in pairwise(steps))
    assert set(steps[-1].model_dump(exclude={"pages"}).values()) == {1}


def test_the_types_left_out_are_counted_and_the_reader_is_told_where_they_are(blank_charts):
    kinds = [kind([subject("Brakes", 90 - n)], name=f"T{n}") for n in range(60)]
    source = html(*kinds)
    assert "Types shown in detail: 3 of 60" in source
    assert "The 40 of 60 types with most failures." in source
    assert {"T39", "T40"} & set(Page(source).rows("indicators")) == {"T39"}
    assert "Types shown in detail" not in html(*kinds[:3])
