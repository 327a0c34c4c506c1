import subprocess
import sys

import pytest

from relstore.reporting.charts import canvas, cumulative
from relstore.reporting.formatting import Formatter


def drawn(oldest, **options):
    with canvas.figure(canvas.HALF_WIDTH, 2) as figure:
        axes = figure.subplots()
        columns = [0, 1, 3], [None, 0.5, 2], [None, 2, 400]
        cumulative.draw(axes, [0, oldest / 2, oldest], *columns, Formatter(), **options)
        canvas.embedded(figure)
        return axes


def test_lines_are_named_and_wide_bounds_do_not_flatten_the_curve():
    axes = drawn(10, lines={"Power law": [0, 1.2, 2.9]}, confidence=0.9)
    names = [text.get_text() for text in axes.get_legend().get_texts()]
    assert names == ["Observed", "90% bounds", "Power law"]
    assert 3 < axes.get_ylim()[1] < 10


@pytest.mark.parametrize(
    ("oldest", "unit", "label"),
    [(300, None, "Age"), (3e5, "km", "Age, thousand km"), (3e40, "d", "Age, × 1e40 days")],
)
def test_the_axis_names_its_scale(oldest, unit, label):
    assert drawn(oldest, unit=unit).get_xlabel() == label


def test_drawing_loads_no_statistics():
    code = "import sys, relstore.reporting.charts.cumulative; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "relstore.life"} & set(loaded)
