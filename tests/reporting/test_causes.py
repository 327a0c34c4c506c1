"""What the report says of a dynamic model and its causes, from invented results."""

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from relstore.reporting import pdf
from relstore.reporting.charts import canvas
from relstore.store.runs.systems import CausesAt
from tests.reporting.made_up import Page, curve, html, kind, subject, unit
from tests.reporting.made_up_systems import WORN, component, report, solved

pytestmark = pytest.mark.usefixtures("blank_charts")

ALONE = {"unreliability": None, "criticality": None}
PARTS = [component("Brakes", **ALONE), component("Pump", single_point=True, **ALONE)]


def dynamic(curves, **changes):
    """`curves` are functions of the age in 100,000 km, which is the age of the system's figures."""
    points = (
        CausesAt(step * 1e4, {name: chance(step / 10) for name, chance in curves.items()})
        for step in range(21)
    )
    values = {"method": "markov", "error": 0.0012, "decline_from": None, "decline_to": None}
    return solved(PARTS, **values | {"causes": tuple(points)} | changes)


def steady(**rates):
    return {name: lambda age, rate=rate: rate * age for name, rate in rates.items()}


def test_the_main_cause_is_on_page_one_and_the_shares_in_a_table():
    page = report(dynamic(steady(leak=0.05, jam=0.15)))
    said = "The main cause is “jam”, with 75% of the failures that stop a unit by 100,000 km."
    assert said in page.text("summary")
    assert said in page.text("system")
    assert "changes hands" not in page.text()
    rows = [list(row.values()) for row in page.rows("system").values()]
    assert rows[-2:] == [["jam", "15%", "75%"], ["leak", "5.0%", "25%"]]


def test_the_lead_changes_hands_where_the_curves_cross():
    # 0.1 x = 0.075 x² at x = 1.33
    text = report(dynamic(steady(leak=0.1) | {"jam": lambda x: 0.075 * x * x})).text("summary")
    assert "The main cause is “leak”, with 57%" in text
    assert "changes hands with age: “leak” leads at first, then “jam” from about 130,000 km" in text


def test_a_life_that_rests_on_few_failures_puts_the_order_in_doubt():
    system = dynamic(steady(leak=0.05, jam=0.15))
    page = Page(html(kind([subject("Brakes", 10), subject("Pump", 4)], system=system)))
    assert "uncertain, as the log says little of Pump (4 failures)." in page.text("summary")
    assert "uncertain" not in report(system).text("summary")


def test_a_narrow_lead_is_called_one():
    text = report(dynamic(steady(leak=0.11, jam=0.09))).text("summary")
    assert "“jam” is close behind, with 45%" in text


@pytest.mark.parametrize(
    ("method", "error", "noise"), [("markov", 0.001, 1e-9), ("simulation", 0.01, 0.004)]
)
def test_the_solutions_own_noise_gives_no_cause_the_lead(method, error, noise):
    wavering = {"jam": lambda x: 0.1 * x + noise * (-1) ** round(10 * x) * (x > 0)}
    text = report(dynamic(steady(leak=0.1) | wavering, method=method, error=error)).text()
    assert "no one cause leads" in text
    assert "changes hands" not in text


def test_every_cause_is_drawn(monkeypatch):
    drawn = []
    monkeypatch.setattr(canvas, "embedded", lambda figure: drawn.extend(figure.axes) or "data:,")
    report(dynamic(steady(leak=0.05, jam=0.15)))
    lines = {line.get_label().strip(): line for axes in drawn for line in axes.lines}
    assert lines["jam"].get_xydata()[-1] == pytest.approx([200_000, 0.3])
    assert lines["leak"].get_xydata()[-1] == pytest.approx([200_000, 0.1])


def test_small_causes_share_a_row_and_names_stay_text():
    rates = {f"<i>{n}</i>+B": n / 1000 for n in range(1, 11)}
    page = report(dynamic(steady(**rates)))
    assert list(page.rows("system")["4 other causes"].values())[1:] == ["1.0%", "18%"]  # 10 / 55
    assert "The main cause is “<i>10</i>+B”" in page.text("summary")


def test_a_named_cause_gives_its_components():
    system = dynamic(steady(both=0.1, other=0.2))
    text = system.file.text + '[causes]\nboth = ["Brakes", "Pump"]\n'
    page = report(replace(system, file=replace(system.file, text=text)))
    assert page.rows("system")["both"]["What is down"] == "Brakes and Pump"
    assert "The main cause is one that the model does not name" in page.text("summary")


def test_causes_of_fixed_probabilities_have_no_age():
    causes = (CausesAt(0.0, {"leak": 0.01, "jam": 0.03}),)
    text = report(solved(WORN, age=None, causes=causes)).text("system")
    assert "“jam”, with 75% of the failures that stop a unit." in text
    assert "Each curve" not in text


def test_a_system_that_never_fails_has_no_main_cause():
    assert "main cause" not in report(dynamic(steady(leak=0))).text().lower()


@pytest.mark.parametrize(
    ("method", "said"),
    [
        ("markov", "(a Markov chain). The error of that calculation is about 0.12% of each chance"),
        ("simulation", "simulated lives of the unit. Chance alone may put P(t) out by about 0.12 "),
    ],
)
def test_a_dynamic_model_says_how_it_was_solved_and_claims_nothing_it_lacks(method, said):
    no_hazard = tuple(replace(point, hazard=None) for point in curve(50_000, 2))
    system = dynamic({}, method=method)
    page = Page(html(kind([subject("Pump", 9)], system=system, model="system", curve=no_hazard)))
    text = page.text("system")
    assert said in text
    assert "Block diagram of bus.toml" in text
    assert "A failure of Pump alone stops the unit" in text
    assert "none is worked out where components depend on each other" in text
    assert not any(words in text for words in ("Importance", "not known", "None", "long run"))


def test_types_that_share_page_one_keep_their_main_findings_on_it(needs_pango):
    parts = [subject(f"Hydraulic pump {n}", 30, (2, 2.5, 3), wear="wears_out") for n in range(3)]
    parts.append(subject("Wiring", 20, wear="early"))
    units = [unit("A", 30, 1e-6, stands_out=True), unit("B")]
    system = solved(WORN, causes=dynamic(steady(leak=0.05, jam=0.15)).causes)
    source = html(*(kind(parts, units, f"Type {n}", system) for n in range(6)), simulated=True)
    first = PdfReader(io.BytesIO(pdf.render(source[: source.index("<nav>")]))).pages
    assert len(first) == 1
    text = Page(source).text("summary")
    assert text.count("The records show wear") == text.count("Service Springs") == 3
    assert "Unit A fails more often" in text


def test_a_minor_type_gets_less_room_but_keeps_the_units_that_stand_out():
    def rows(failures, worse):
        units = [unit(f"T{n}", 3, 0.01 * (n + 1), stands_out=n < worse) for n in range(12)]
        minor = kind([subject("Motor", failures)], units, name="Tram")
        page = Page(html(kind([subject("Brakes", 100)]), minor))
        return sum(name.startswith("T") for name in page.rows("units"))

    assert [rows(50, 0), rows(49, 0), rows(49, 7)] == [10, 4, 7]
