"""The section on operations."""

import html
import re

import pytest

HEAD = "equipment,started_at,ended_at,outcome,quantity_t,spill_litres,cause_group\n"
DONE = "T1,2025-03-01 08:00,2025-03-01 12:00,completed,20,{},\n"


@pytest.fixture
def said(site):
    site.load("equipment", "equipment,type,unit,in_service\nT1,Truck,h,2025-03-01")
    (site.folder / "my-reports").mkdir()
    site.write(
        "my-reports/ops.toml", 'title = "Ops"\nformats = ["html"]\nsections = ["operations"]\n'
    )

    def report(operations, language="en"):
        if operations:
            site.load("operations", HEAD + operations)
        site.run(f"report ops --as-of 2025-03-31 --lang {language} --out {language}")
        (page,) = (site.folder / language).rglob("*.html")
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", page.read_text("utf-8"))).split())

    return report


def test_no_operations_yet(said):
    assert "No operation is on record yet." in said("")


def test_blank_spills_are_not_called_none(said):
    text = said(DONE.format(""))
    assert "The log does not say whether anything was spilled." in text
    assert "For each 1,000" not in text


def test_rates_causes_and_spills_in_both_languages(said):
    text = said(DONE.format(0) + "T1,2025-03-02 08:00,2025-03-02 09:00,aborted,5,15,human")
    assert "Completed, of all 50%" in text
    assert "Human error 1 100% 1 0 15" in text
    assert "For each 1,000 operations 500 25 970" in text  # 1 - 0.95 ** 0.5, and 0.95 ** 0.5
    assert "Розлив стався під час 1 операції" in said("", "uk")
