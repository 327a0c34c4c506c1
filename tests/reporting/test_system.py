"""What the report says of a type with a system model, from invented results."""

from pathlib import Path

import pytest

from relstore.reporting import pdf
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter
from relstore.store.attached import ModelFile
from tests.reporting.made_up import Page, counts, html, kind, subject
from tests.reporting.made_up_systems import STEADY, WORN, bus, component, report, solved

pytestmark = pytest.mark.usefixtures("blank_charts")


@pytest.mark.parametrize("section", ["summary", "system"])
def test_advice_names_only_what_wears_and_rounds_its_age_down(section):
    text = report(solved(WORN)).text(section)
    assert "Service Springs and Brakes before 56,000 km." in text
    assert "fastest from 56,000 km to 270,000 km, so inspect more often" in text
    assert "stops the unit by failing alone: Pump and Brakes." in text


def test_each_component_has_its_own_service_age_and_the_soonest_are_named():
    due = [component(f"c{n}", limiting_rank=6 - n, service_before=n * 1e4) for n in range(5, 0, -1)]
    text = report(solved(due, decline_from=0.0)).text("summary")
    assert "c1 before 10,000 km; c2 before 20,000 km; c3 before 30,000 km; 2 more later." in text
    assert "fastest from new to 270,000 km" in text


def test_a_type_that_shares_page_one_keeps_its_advice():
    page = Page(html(bus(solved(WORN)), kind([subject("Motor", 5)], name="Tram")))
    of_bus = page.text("summary").split("Tram")[1]
    assert "Service Springs and Brakes before 56,000 km." in of_bus
    assert "stops the unit by failing alone: Pump and Brakes." in of_bus


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({}, "no real wear-out"),
        ({"decline_from": 0.0}, "falls fastest from new"),
        ({"decline_from": None, "decline_to": None}, "no range of ages"),
        ({"decline_from": None, "decline_to": None, "age": None}, "do not change with age"),
    ],
)
def test_no_advice_is_given_without_a_service_age(changes, why):
    page = report(solved(STEADY, **changes))
    for text in (page.text("summary"), page.text("system")):
        assert "No service age is advised" in text
        assert why in text
        assert "inspect" not in text
        assert "no component stops the unit" in text
    assert "Service before" not in page.text("system")


def test_a_written_life_is_not_passed_off_as_free_of_wear():
    written = [component("Hose", subsystem_id=None, basis="model", limiting_rank=1), STEADY[0]]
    assert "only written in the model file" in report(solved(written)).text("summary")
    assert "only written in the model file" not in report(solved(STEADY)).text("summary")


def test_components_are_ranked_and_cut_but_advice_and_single_points_are_not():
    many = [component(f"c{n}", n / 100, subsystem_id=None, basis="model") for n in range(1, 30)]
    least = component("Pump", 0.001, single_point=True, limiting_rank=1, service_before=9e4)
    page = report(solved([least, *many]))
    assert list(page.rows("system")) == [f"c{n}" for n in range(29, 17, -1)]
    assert "The 12 most important of 30 components" in page.text("system")
    assert "A failure of Pump alone stops the unit" in page.text("system")
    assert "Service Pump before 90,000 km" in page.text("system")


def test_each_component_says_what_it_rests_on():
    components = [
        component("Front", 0.25, subsystem_id="Brakes"),
        component("Pump", basis="data_sheet"),
        component("Hose", -0.05, subsystem_id=None, basis="model"),
        component("Springs", 0.0, basis="none", unreliability=0.0),
    ]
    page = report(solved(components))
    assert [list(row.values()) for row in page.rows("system").values()] == [
        ["Front", "25%", "20%", "the log Brakes, 30 failures"],
        ["Pump", "10%", "20%", "data sheet"],
        ["Hose", "−5%", "20%", "the model file"],
        ["Springs", "not known", "not known", "no estimate"],
    ]
    assert "With no estimate for Springs, the model takes it as never failing" in page.text()


def test_the_models_figures_are_kept_apart_from_the_counted_ones():
    observed = counts(50, availability=0.97, unknown_downtimes=0)
    page = report(solved(WORN, availability=0.9987), counts=observed)
    text = page.text("system")
    assert "a unit works 99.87% of the time in the long run" in text
    assert "The observed 97.0% is another measure" in text
    assert "Its mean life is 50,000 km (90% bounds: 40,000 to 65,000)" in text
    assert "The MTBF of 20,000 km counts every logged failure" in text
    assert "only a failure that stops the unit counts" in page.text("ageing")
    assert "Without a system model, the whole unit fails when any" in page.text("methods")


def test_fixed_probabilities_have_no_age():
    system = solved(STEADY, age=None, decline_from=None, decline_to=None, unreliability=0.02152)
    page = report(system, mttf=None, b10=None)
    assert "the chance that a unit has failed is 2.2%" in page.text("system")
    assert " km" not in page.text("system")
    assert "Whole unit" not in page.text("ageing")


def test_the_diagram_marks_the_single_points(monkeypatch):
    drawn = []
    monkeypatch.setattr(canvas, "embedded", lambda figure: drawn.extend(figure.texts) or "data:,")
    assert "Block diagram of bus.toml, version 2" in report(solved(WORN)).text("system")
    assert {"Brakes", "Pump", "Springs", "single point of failure"} <= {t.get_text() for t in drawn}


def test_a_model_that_no_longer_reads_costs_only_its_diagram():
    text = report(solved(WORN, file=ModelFile("bus.toml", "top =", {}, None))).text("system")
    assert "The model cannot be drawn" in text
    assert "Service Springs and Brakes" in text


def test_the_report_follows_the_model_that_the_run_solved(site, monkeypatch):
    monkeypatch.setattr(pdf, "render", lambda *_: b"")
    site.load("equipment", "equipment,type,unit\nL1,Line,h\n")
    site.load("subsystems", "type,subsystem,mtbf\nLine,Pump,4000\nLine,Hose,1000\n")
    parts = "".join(f'[components.{n}]\nlife = {{ subsystem = "{n}" }}\n' for n in ("Pump", "Hose"))
    for block in ("series", "parallel"):
        text = f'name = "Line"\ntop = "all"\n{parts}[blocks.all]\n{block} = ["Pump", "Hose"]\n'
        Path("line.toml").write_text(text, encoding="utf-8")
        site.run("model attach line.toml --type Line")
    site.run("report fleet --as-of 2024-12-31")
    page = Page(Path("out/fleet-2024-12-31.html").read_text(encoding="utf-8"))
    assert "line.toml, version 2" in page.text("system")
    assert "mean life is 4,200 h" in page.text("summary")  # 4000 + 1000 - 1 / (1/4000 + 1/1000)
    assert "no component stops the unit" in page.text("summary")
    for row in page.rows("system").values():
        assert (row["Importance criticality"], row["Rests on"]) == ("100%", "data sheet")


def test_a_type_without_a_model_has_no_such_section():
    page = Page(html(kind([subject("Brakes", 30)])))
    assert "system" not in page.sections
    assert " system model" not in page.text().lower()


def test_a_components_name_stays_text():
    page = report(solved([component("<i>x</i>", single_point=True), component("Pump")]))
    assert "A failure of <i>x</i> alone" in page.text("summary")


@pytest.mark.parametrize(
    ("chance", "shown"),
    [
        (0, "0%"),
        (3e-320, "3.0E-320"),
        (1.25e-7, "1 in 8,000,000"),
        (0.00123, "0.12%"),
        (0.4321, "43%"),
        (0.99987, "99.99%"),
        (1, "100%"),
    ],
)
def test_a_chance_is_never_rounded_to_none_or_certain(chance, shown):
    assert Formatter().chance(chance).replace("\u00a0", " ") == shown
