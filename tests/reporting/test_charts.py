import base64
import itertools
from xml.etree import ElementTree

import matplotlib
import pytest

from relstore.language import speaking
from relstore.reporting.charts import canvas, curves, pareto, stored_plots, system_causes
from relstore.reporting.formatting import Formatter
from tests.reporting.made_up import curve, plotted, subject, trending

show = Formatter()
NAMES = ["W" * 200, "Гальмівна система передньої осі, ліва", r"$\frac{$ --> <b>", "刹车\x01"]
BARS = [pareto.Bar(name, 1, 0.25, 0.25 * n) for n, name in enumerate(NAMES, 1)]


@pytest.fixture
def drawn(monkeypatch):
    """Charts return their laid-out axes instead of an image."""

    def laid_out(figure):
        figure.draw_without_rendering()
        return figure.axes[0]

    monkeypatch.setattr(canvas, "embedded", laid_out)


def assert_legible(axes):
    box = axes.get_tightbbox()
    assert axes.figure.bbox.padded(1).contains(*box.min)
    assert axes.figure.bbox.padded(1).contains(*box.max)
    assert axes.bbox.width > 0.35 * axes.figure.bbox.width
    for labels in (axes.get_xticklabels(), axes.get_yticklabels()):
        boxes = [label.get_window_extent() for label in labels]
        assert not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))


def test_names_are_drawn_as_paths_whatever_the_users_settings():
    with matplotlib.rc_context({"svg.fonttype": "none", "text.usetex": True}):
        url = pareto.draw(BARS, show, canvas.FULL_WIDTH)
    svg = ElementTree.fromstring(base64.b64decode(url.split(",")[1]))
    tags = {element.tag.split("}")[1] for element in svg.iter()}
    assert "path" in tags
    assert not tags & {"text", "b"}


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("width", [canvas.FULL_WIDTH, canvas.HALF_WIDTH])
def test_long_names_neither_clip_nor_overlap(drawn, width):
    assert_legible(pareto.draw(BARS, show, width))


@pytest.mark.parametrize("scale", [0.004, 9_000, 4e8])
def test_curves_are_legible_at_any_scale(drawn, scale):
    assert_legible(curves.reliability(curve(scale, 1.2), "km", show))
    assert_legible(curves.hazard(curve(scale, 1.2), "km", show, scale))


@pytest.mark.parametrize("scale", [0.004, 9_000, 4e8])
def test_stored_plots_are_legible_at_any_scale(drawn, scale):
    part = subject("Brakes", 30, **plotted(scale), **trending("none", scale))
    assert_legible(stored_plots.cumulative_failures(part, show))
    assert_legible(curves.horizon_share(part.curve, part.count_points, "km", show))
    assert_legible(stored_plots.probability_plot(part, show))


def test_only_the_chance_of_no_failure_loses_its_flat_tail(drawn):
    # exp(-x ** 6) first falls under 1% at the step x = 1.3.
    assert curves.reliability(curve(1000, 6), "h", show).get_xlim() == (0, 1300)
    assert curves.hazard(curve(1000, 6), "h", show, 1000).get_xlim() == (0, 2000)


def test_the_line_is_dashed_from_the_last_age_observed(drawn):
    solid, dashed = curves.reliability(curve(1000, 1), "h", show).lines
    assert (solid.get_linestyle(), dashed.get_linestyle()) == ("-", "--")
    assert solid.get_xdata()[-1] == dashed.get_xdata()[0] == 1400


def test_the_rate_is_scaled_as_its_title_says(drawn):
    axes = curves.hazard(curve(50_000, 1), "km", show, 12_000)
    assert axes.get_title("left") == "λ(t): failures per 100,000\u00a0km"
    assert axes.lines[0].get_ydata()[0] == pytest.approx(100_000 / 50_000)


@pytest.mark.parametrize("scale", [0.004, 9_000, 4e8])
def test_charts_are_legible_in_ukrainian_with_decimal_commas(drawn, scale):
    part = subject("Brakes", 30, **plotted(scale), **trending("none", scale))
    with speaking("uk"):
        local = Formatter()
        charts = [
            curves.reliability(curve(scale, 1.2), "cycles", local),
            curves.hazard(curve(scale, 1.2), "cycles", local, scale),
            stored_plots.cumulative_failures(part, local),
            stored_plots.probability_plot(part, local),
            system_causes.chart([0, scale], {"Насос": [0, 0.25]}, "Напрацювання"),
        ]
        for axes in charts:
            assert_legible(axes)
            assert axes.get_xlabel().startswith("Напрацювання")
            ticks = [*axes.get_xticklabels(), *axes.get_yticklabels()]
            assert not any("." in tick.get_text() for tick in ticks)
