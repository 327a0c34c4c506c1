import pytest

from relstore.reporting.charts import canvas


@pytest.fixture
def blank_charts(monkeypatch):
    """Charts are built but not turned into images, which takes most of a report's time."""
    monkeypatch.setattr(canvas, "embedded", lambda figure: "data:,")


@pytest.fixture
def needs_pango():
    try:
        import weasyprint  # noqa: F401
    except OSError:
        pytest.skip("Pango is not installed")
