import pytest

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.reporting import definition
from relstore.reporting.sections import SECTIONS

FLEET = (_resources.folder("reports") / "fleet.toml").read_text(encoding="utf-8")


def test_every_section_has_its_partial():
    partials = (_resources.folder("templates") / "report" / "sections").iterdir()
    assert {path.stem for path in partials} == set(SECTIONS)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ('"pareto"', '"pareta"', "sections: 'pareta' is no section; choose from summary,"),
        ('"pareto"', '"units"', "sections: 'units' is listed twice"),
        ('"pdf"', '"docx"', "formats.1: Input should be 'html', 'pdf' or 'xlsx'"),
        ("bars = 10", "bars = 0", "limits.bars: Input should be greater than 0"),
        ("bars = 10", "bars = true", "limits.bars: Input should be a valid integer"),
        ("title =", "titel =", "titel: there is no such key"),
        ("title =", "title", "cannot be read as TOML"),
    ],
)
def test_a_bad_definition_names_its_file_and_key(tmp_path, old, new, says):
    path = tmp_path / "mine.toml"
    path.write_text(FLEET.replace(old, new), encoding="utf-8")
    with pytest.raises(RelstoreError) as refusal:
        definition.read(path)
    assert says in str(refusal.value)
    assert str(path) in str(refusal.value)


@pytest.mark.parametrize("name", ["flet", "../pyproject"])
def test_an_unknown_report_lists_the_known_and_analyses_nothing(site, name):
    assert "Choose from: bunkering, equipment, fleet" in site.run("report", name, status=2).err
    assert site.rows("select * from v_runs") == []
