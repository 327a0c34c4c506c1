"""From a log to the files, through the command line."""

import builtins
import csv
import io
import os
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from relstore import _resources
from relstore.reporting import pdf
from relstore.store import migrate
from tests.reporting.made_up import Page

HTML, PDF = Path("out/fleet-2024-12-31.html"), Path("out/fleet-2024-12-31.pdf")
XLSX = PDF.with_suffix(".xlsx")
REPORT = "report fleet --as-of 2024-12-31"
BUSES = """
    equipment,type,fleet,unit,in_service
    007,Bus,North,km,2024-01-01
    B2,Bus,South,km,2024-01-01
"""
READINGS = """
    equipment,read_at,value
    007,2024-12-31,80000
    B2,2024-12-31,65000
"""
EVENTS = """
    equipment,occurred_at,subsystem,meter,restored_at,cost
    007,2024-04-01 08:00,Brakes,20000,2024-04-01 12:00,300
    007,2024-08-15 08:00,Brakes,50000,2024-08-15 10:00,250
    B2,2024-05-01 08:00,Brakes,22000,2024-05-01 14:00,410
    B2,2024-09-10 08:00,Gearbox,45000,2024-09-12 08:00,2900
"""


@pytest.fixture
def without_pango(monkeypatch):
    """WeasyPrint's import as it goes where Pango is missing."""
    real = builtins.__import__

    def fake(name, *more, **named):
        if name == "weasyprint":
            print("WeasyPrint could not import some external libraries.")
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *more, **named)

    monkeypatch.setattr(builtins, "__import__", fake)


@pytest.fixture
def read(site, monkeypatch, blank_charts):
    """Writes the report, sparing the time of its images and PDF, and returns the page."""
    monkeypatch.setattr(pdf, "render", lambda *_: b"")

    def written():
        site.run(REPORT)
        page = Page(HTML.read_text(encoding="utf-8"))
        assert not re.search(r"\b(nan|inf|None|null)\b|∞", page.text(), re.IGNORECASE)
        return page

    return written


def load_depot(site):
    site.load("equipment", BUSES)
    site.load("subsystems", "type,subsystem\nBus,Brakes\nBus,Gearbox\nBus,Doors\n")
    site.load("readings", READINGS)
    site.load("events", EVENTS)


def numbers(text):
    return [float(found.replace(",", "")) for found in re.findall(r"\d[\d,]*\.?\d*", text)]


def two_digits(*values):
    return [float(f"{value:.2g}") for value in values]


def test_the_figures_are_those_of_the_views(site, read):
    load_depot(site)
    page = read()
    shown = page.rows("indicators")
    failed = site.rows("select subsystem as name, * from v_indicators where failures > 0")
    fleets = site.rows("select fleet as name, * from v_fleet_indicators where subsystem is null")
    assert (len(failed), len(fleets)) == (3, 2)
    for stored in failed + fleets:
        row = shown[stored["name"] or "Whole unit"]
        assert numbers(row["Failures"]) == [stored["failures"]]
        bounded = [stored["mtbf"], stored["mtbf_lower"], stored["mtbf_upper"]]
        # Half a unit of the second digit, at its largest.
        assert numbers(row["MTBF 90% bounds"]) == pytest.approx(bounded, rel=0.05)
        assert numbers(row["Mean repair MTTR"])[:1] == two_digits(stored["mttr_hours"])
        assert numbers(row["Availability"]) == pytest.approx(
            [100 * stored["availability"]], abs=0.005
        )
    for stored in site.rows("select * from v_unit_indicators"):
        row = page.rows("units")[f"{stored['equipment']} {stored['fleet']}"]
        wanted = [stored["exposure"], stored["failures"], *two_digits(stored["expected_failures"])]
        wanted += [stored["downtime_hours"], stored["cost"]]
        assert numbers(" ".join(list(row.values())[1:])) == wanted
    # By hand: 145,000 km over 4 failures; with none, 145,000 km over ln 20 is 48,402 km.
    assert "one recorded failure every 36,000 km" in page.text("summary")
    assert shown["Doors"]["MTBF 90% bounds"].startswith("over 48,000 km")
    assert page.rows("pareto")["Brakes"]["Share"] == "75%"


def test_each_unit_keeps_its_own_unit_of_distance(site, read):
    site.load("equipment", BUSES.replace("South,km", "South,mi"))
    site.load("readings", READINGS)
    site.load("events", EVENTS, "--create-missing")
    rows = read().rows("units")
    assert rows["007 North"]["Usage observed"] == "80,000 km"
    assert rows["B2 South"]["Usage observed"] == "65,000 mi"


def test_the_pdf_is_a4_and_labelled_on_every_page(shell, needs_pango):
    migrate.create("relstore.db", "UTC", simulated=True)
    load_depot(shell)
    shell.load("subsystems", "type,subsystem\nBus,Гальма\n")
    assert shell.run(f"{REPORT} --json").json == {
        "id": 1,
        "files": [str(HTML), str(PDF), str(XLSX)],
        "problem": None,
    }
    assert sorted(Path("out").iterdir()) == [HTML, PDF, XLSX]
    pages = PdfReader(PDF).pages
    texts = [page.extract_text() for page in pages]
    assert len(pages) > 1
    assert "Гальма" in "".join(texts)
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert "Simulated data" in text
        assert f"{number} / {len(pages)}" in text
        fonts = page["/Resources"]["/Font"].values()
        assert all("+Report" in font.get_object()["/BaseFont"] for font in fonts)


def test_users_text_stays_text_and_the_page_loads_nothing(site, read):
    def sheet(*rows):
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
        return text.getvalue()

    tag, fleet = '<img src="logo.png">', "</style><script>x</script>"
    kind, part = "{{ 7*7 }} & Co", '" onload="x $\\frac{$'
    equipment = [(tag, kind, fleet, "2024-01-01"), ("B", kind, "F", "2024-01-01")]
    site.load("equipment", sheet(("equipment", "type", "fleet", "in_service"), *equipment))
    events = [(tag, "2024-11-01", part), (tag, "2024-11-01", part), ("B", "2024-12-01", "Двері")]
    site.load(
        "events", sheet(("equipment", "occurred_at", "subsystem"), *events), "--create-missing"
    )
    page = read()
    assert all(name in page.text() for name in (tag, fleet, kind, part, "Двері"))
    assert "Simulated" not in HTML.read_text(encoding="utf-8")
    for name, attributes in page.tags:
        assert name != "script"
        assert "onload" not in attributes
        for key in {"src", "srcset", "href"} & set(attributes):
            assert attributes[key].startswith(("data:", "#"))
    assert not re.search(r"url\(|@import", HTML.read_text(encoding="utf-8"))


def test_the_pdf_renderer_reads_no_file_that_a_page_names(tmp_path, needs_pango):
    from weasyprint import HTML as Unguarded

    sheet = tmp_path / "more.css"
    sheet.write_text('p::after { content: "fetched" }')
    html = f'<link rel="stylesheet" href="{sheet.as_uri()}"><p>Report</p>'

    def text(document):
        return PdfReader(io.BytesIO(document)).pages[0].extract_text()

    assert "fetched" in text(Unguarded(string=html).write_pdf())
    assert text(pdf.render(html)) == "Report"


def test_without_pango_the_html_is_written_and_the_mend_is_told(site, without_pango):
    outcome = site.run(f"{REPORT} --json")
    assert outcome.json["files"] == [str(HTML), str(XLSX)]
    assert sorted(Path("out").iterdir()) == [HTML, XLSX]
    for command in ("apt install libpango-1.0-0", "brew install pango", "pacman -S"):
        assert command in outcome.err
        assert command in outcome.json["problem"]
    PDF.write_bytes(b"old")
    assert "from an earlier report" in site.run(REPORT).err


def test_an_empty_store_says_what_to_do(read):
    page = read()
    assert page.sections == ["summary", "spares"]
    assert "relstore import" in page.text()


def test_units_with_no_known_usage_get_no_rate(site, read):
    site.load("equipment", BUSES)
    page = read()
    assert "no usage is known" in page.text("summary")
    assert page.sections == ["summary", "spares", "quality"]


def test_failures_with_no_known_usage_still_get_the_methods(site, read):
    site.load("equipment", BUSES)
    site.load("events", "equipment,occurred_at,restored_at\n007,2024-04-01,2024-04-02\n")
    assert read().sections[-1] == "methods"


@pytest.mark.parametrize(("year", "before"), [(2020, True), (2024, False)])
def test_only_missing_usage_is_asked_for_and_not_a_period_before_the_records(site, year, before):
    site.load("equipment", BUSES)
    site.run(f"report fleet --period {year} --format html")
    text = Path(f"out/fleet-{year}.html").read_text("utf-8")
    assert ("records begin by this date" in text) == before
    assert ("Enter the dates" in text) != before


def test_data_sheets_alone_give_a_table_and_curves(site, read):
    site.load("equipment", "equipment,type,unit\nL1,Line,h\n")
    site.load("subsystems", "type,subsystem,mtbf\nLine,Pump,4500\nLine,Hose,3000\n")
    page = read()
    # In series the rates add: 1 / (1/4500 + 1/3000) = 1800.
    assert "By the data sheets, expect a failure every 1,800 h" in page.text("summary")
    assert page.rows("ageing")["Whole unit"]["Mean life MTTF, 90% bounds"].startswith("1,800 h")
    assert "no usage is known yet. From the data sheet (MTBF 3,000 h)." in page.text("ageing")
    assert sum(tag == "img" for tag, _ in page.tags) == 6


def test_no_failures_gives_a_lower_bound(site, read):
    site.load("equipment", BUSES)
    site.load("readings", READINGS)
    page = read()
    assert "No failure is counted in 145,000 km" in page.text("summary")
    assert "over 48,000 km" in page.text("summary")
    assert "lower bound" in page.text("ageing")
    assert not {"pareto", "units"} & set(page.sections)


def test_one_unit_is_compared_with_nothing(site, read):
    site.load("equipment", "equipment,type,in_service\nP1,Pump,2024-01-01\n")
    site.load("events", "equipment,occurred_at\nP1,2024-06-01\nP1,2024-12-01\n")
    page = read()
    assert "every 180 days" in page.text("summary")
    assert "Availability and repair time are not known" in page.text("summary")
    assert not {"pareto", "units"} & set(page.sections)


def test_without_subsystems_the_pareto_is_by_unit(site, read):
    site.load("equipment", "equipment,type,in_service\nP1,Pump,2024-01-01\nP2,Pump,2024-01-01\n")
    site.load("events", "equipment,occurred_at\nP1,2024-06-01\nP2,2024-09-01\nP2,2024-12-01\n")
    page = read()
    assert {name: row["Share"] for name, row in page.rows("pareto").items()} == {
        "P2": "67%",
        "P1": "33%",
    }
    assert "no failure names a subsystem" in page.text("pareto")


def test_a_bad_folder_is_refused_before_any_analysis(site):
    site.write("notes", "keep")
    assert "is a file" in site.run("report fleet --out notes/sub", status=2).err
    definitions = _resources.folder("reports")
    assert "definitions" in site.run("report fleet --out", definitions, status=2).err
    assert site.rows("select * from v_runs") == []


def test_a_failed_write_keeps_the_earlier_report(site, read, monkeypatch):
    read()
    before = HTML.read_bytes()
    site.load("equipment", BUSES)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in site.run(REPORT, status=2).err
    assert HTML.read_bytes() == before
    assert sorted(Path("out").iterdir()) == [HTML, PDF, XLSX]
