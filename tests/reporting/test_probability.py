import numpy as np
import pytest
from scipy import stats

from relstore.errors import RelstoreError
from relstore.reporting.charts import canvas, probability, saving
from relstore.reporting.formatting import Formatter

OWN = {
    "weibull": stats.weibull_min(2, scale=50),
    "exponential": stats.expon(scale=50),
    "lognormal": stats.lognorm(0.7, scale=50),
    "loglogistic": stats.fisk(3, scale=50),
    "normal": stats.norm(50, 20),
}


@pytest.mark.parametrize("name", OWN)
def test_a_distribution_is_straight_on_its_paper(name):
    ages = np.linspace(10, 100, 9)
    failed = OWN[name].cdf(ages)
    line = probability.Line(ages, failed, np.zeros(9), np.ones(9))
    with canvas.figure(canvas.HALF_WIDTH, 2) as figure:
        axes = figure.subplots()
        probability.draw(axes, ages, failed, line, probability.paper_for(name), Formatter())
    x, y = axes.transData.transform(axes.lines[0].get_xydata()).T
    slopes = np.diff(y) / np.diff(x)
    assert slopes == pytest.approx(slopes[0])
    labels = [label.get_text() for label in axes.get_yticklabels()]
    half = axes.transData.transform([OWN[name].median(), axes.get_yticks()[labels.index("50%")]])
    assert half[1] == pytest.approx(np.interp(half[0], x, y))


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_name_chooses_the_format(tmp_path, name, start):
    (tmp_path / name).write_text("old")
    with canvas.figure(1, 1) as figure:
        saving.save(figure, str(tmp_path / name))
    (only,) = tmp_path.iterdir()
    assert only.read_bytes().startswith(start)


@pytest.mark.parametrize("name", ["a.txt", "absent/a.png", "folder.png"])
def test_a_refused_picture_leaves_nothing(tmp_path, name):
    (tmp_path / "folder.png").mkdir()
    with canvas.figure(1, 1) as figure, pytest.raises(RelstoreError, match=name[-5:]):
        saving.save(figure, str(tmp_path / name))
    assert [path.name for path in tmp_path.rglob("*")] == ["folder.png"]
