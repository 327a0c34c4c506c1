"""A report's workbook, read back by another library and set beside the SQL views."""

import csv
import math
import re
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from relstore.cli.app import main
from relstore.language import speaking
from relstore.periods import Period
from relstore.reporting import workbook
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.limits import Limits
from relstore.reporting.sections import SECTIONS
from relstore.reporting.workbook import aside, plans
from relstore.reporting.workbook.contents import LISTINGS
from relstore.store.database import Store
from relstore.store.runs.results import read_run

CHECKOUT = Path(__file__).parents[2]
ALL = list({each.name: each for group in LISTINGS.values() for each in group}.values())
OF_A_UNIT = ["unit_summary", "unit_subsystems", "unit_history"]
OF_LINES = ["line", "renewals", "data_sheets"]
OF_A_FLEET = [name for name in SECTIONS if name not in OF_A_UNIT]
TAGS = ["=1+1", "007", "@B3", "B4"]
MODEL = """
unit = "d"
top = "bus"
components.Brakes.life = { subsystem = "Brakes" }
components.Doors.life = { subsystem = "-Doors" }
blocks.bus.series = ["Brakes", "Doors"]
"""


def command(path, *words):
    with pytest.raises(SystemExit) as stop:
        main([*map(str, words), "--db", str(path)])
    assert not stop.value.code


def load(path, kind, heading, rows):
    file = path.with_name(f"{kind}.csv")
    with file.open("w", newline="", encoding="utf-8") as text:
        csv.writer(text).writerows([heading.split(","), *rows])
    command(path, "import", file, "--kind", kind)


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "relstore.db"
    command(path, "init", "--timezone", "Europe/Kyiv")
    units = [(tag, "Bus", ["North", "+South"][n % 2], "d") for n, tag in enumerate(TAGS)]
    load(
        path,
        "equipment",
        "equipment,type,fleet,unit,in_service,records_to",
        [(*unit, "2022-01-01", "2024-12-31") for unit in units],
    )
    load(path, "parts", "part,cost,lead_time_days,on_hand", [("{=A1}", 40, 30, 0)])
    load(
        path,
        "subsystems",
        "type,subsystem,part,service_every_days",
        [("Bus", "Brakes", "{=A1}", 90), ("Bus", "-Doors", "", "")],
    )
    events = [
        (
            f"{n}{k:02}",
            tag,
            f"{day} 10:00",
            f"{day} 1{2 + k % 5}:30",
            part,
            100 + k,
            "=cmd|' /C'!A0",
        )
        for n, tag in enumerate(TAGS)
        for k in range(1, 7 + 4 * n)
        for day in [date(2022, 1, 1) + timedelta(k * 1060 // (6 + 4 * n) + k * k % 17)]
        for part in [("Brakes", "-Doors", "Brakes", "")[k % 4]]
    ]
    heading = "ref,equipment,occurred_at,restored_at,subsystem,cost,description"
    load(path, "events", heading, events)
    ends = [("completed", "", 0), ("completed", "", 0), ("aborted", "weather", 12.5)]
    load(
        path,
        "operations",
        "equipment,started_at,ended_at,quantity_t,outcome,cause_group,spill_litres",
        [
            ("B4", f"2024-{month:02}-03 08:00", f"2024-{month:02}-03 14:00", 300, *ends[month % 3])
            for month in range(1, 13)
        ],
    )
    (model := path.with_name("bus.toml")).write_text(MODEL, "utf-8")
    command(path, "model", "attach", model, "--type", "Bus")
    command(path, "analyze", "--as-of", "2024-12-31")
    return path


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(sql)]


def rendered(path, sections=OF_A_FLEET, language="en", **asked):
    asked = {"simulated": False, "period": Period.parse("2024-Q4"), **asked}
    with Store(path) as store, speaking(language):
        run = read_run(store, 1, examples=1, at_risk=1)
        context = Context(run, Limits(), Formatter(), store=store, **asked)
        return workbook.render("=Title", sections, context)


def opened(*arguments, **asked):
    return load_workbook(BytesIO(rendered(*arguments, **asked)))


def records(page):
    heading, *rows = page.values
    return [dict(zip(heading, row, strict=True)) for row in rows]


@pytest.fixture(scope="module")
def book(depot):
    return opened(depot)


def test_every_section_with_a_table_has_a_sheet():
    partials = (CHECKOUT / "templates/report/sections").glob("*.html")
    tabled = {x.stem for x in partials if re.search(r"\btable\(|<table", x.read_text("utf-8"))}
    assert "indicators" in tabled
    assert tabled & set(SECTIONS) <= {*LISTINGS, "unit_history"} <= set(SECTIONS)


@pytest.mark.parametrize("listing", ALL, ids=lambda each: each.name)
def test_a_sheet_names_only_columns_of_a_view_of_results(depot, listing):
    has = {row["name"] for row in query(depot, f"pragma table_info({listing.view})")}
    ordered = {name.lstrip("-?") for name in listing.order}
    assert {*listing.columns, *listing.where, *ordered, "as_of"} <= has
    headings = [each.heading for each in listing.fields]
    assert len(set(headings)) == len(headings)
    assert listing.name in (CHECKOUT / "docs/workbook.md").read_text("utf-8")


ONLY = {
    "Units at risk": "subsystem is null",
    "Subsystems at risk": "subsystem is not null",
    "Changes": "length = 'quarter'",
    "Changes in operations": "length = 'quarter' and operations is not null",
}


@pytest.mark.parametrize("listing", ALL, ids=lambda each: each.name)
def test_a_sheet_has_every_row_of_its_view_with_the_same_numbers(depot, book, listing):
    def figures(values):
        return tuple(float(f"{x:.12g}") if isinstance(x, int | float) else x for x in values)

    stored = query(depot, f"select * from {listing.view} where {ONLY.get(listing.name, 1)}")
    plain = {i: x.column for i, x in enumerate(listing.fields) if x.shown is None}
    written = list(book[listing.name].values)[1:] if listing.name in book else []
    assert Counter(figures(row[i] for i in plain) for row in written) == Counter(
        figures(row[name] for name in plain.values()) for row in stored
    )


def test_the_first_sheet_says_what_the_report_is(depot, book):
    about = dict(book.worksheets[0].values)
    assert (about["Report"], about["Records up to"]) == ("=Title", datetime(2024, 12, 31))
    assert (about["Period"], about["Confidence of the bounds"]) == ("4th quarter of 2024", "90%")
    assert list(about)[-len(book.sheetnames) + 1 :] == book.sheetnames[1:]
    # Only a dynamic model has causes, and only a line counted in hours has curves of its own.
    of_lines = {x.name for name in OF_LINES for x in LISTINGS[name]} - {"New lines"}
    assert {each.name for each in ALL} - set(about) == {"Causes of system failure", *of_lines}
    assert "Simulated data" not in about
    simulated = opened(depot, ["units"], simulated=True)
    assert "Simulated data" in dict(simulated.worksheets[0].values)
    assert simulated["Failures by unit"].oddHeader.left.text.startswith("Simulated data")


def test_a_line_has_its_sheets_from_data_sheets_alone(shell):
    shell.run("init --template bunkering")
    shell.run("analyze --transfer-hours 10")
    book = opened(shell.folder / "relstore.db", ["transfers", *OF_LINES], period=None)
    assert set(book.sheetnames) >= {x.name for name in OF_LINES for x in LISTINGS[name]}
    rate = 1 / 4500 + 1 / 3000 + 1 / 6000
    (line,) = records(book["Next transfer"])
    assert line["Chance of finishing it"] == pytest.approx(math.exp(-10 * rate))
    assert records(book["New lines"])[0]["Mean life (MTTF), h"] == pytest.approx(1 / rate)


def test_the_worst_rows_come_first_under_headings_with_units(book):
    units = records(book["Failures by unit"])
    assert [(x["Unit"], x["Failures"]) for x in units] == [
        *(("B4", 18), ("@B3", 14), ("007", 10), ("=1+1", 6))
    ]
    observed = date(2024, 12, 31) - date(2022, 1, 1)
    assert units[0]["MTBF, days"] == pytest.approx(observed.days / 18)
    assert (units[-1]["Stands out"], units[0]["Last day"]) == ("no", datetime(2024, 12, 31))
    assert [(x["Subsystem"], x["Failures"]) for x in records(book["Indicators"])] == [
        *(("(whole unit)", 48), ("Brakes", 24), ("-Doors", 14), ("(no subsystem)", 10))
    ]


def test_no_cell_is_a_formula(book):
    cells = [cell for page in book for row in page.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    assert {*TAGS, "{=A1}", "+South", "-Doors"} <= {cell.value for cell in cells}


def test_in_ukrainian_only_names_and_symbols_are_in_latin_letters(depot, book):
    local = opened(depot, language="uk")
    assert [page.dimensions for page in local] == [page.dimensions for page in book]
    texts = {x for page in local for row in page.values for x in row if isinstance(x, str)}
    words = set(re.findall("[A-Za-z]{3,}", " ".join([*texts, *local.sheetnames])))
    assert words <= {
        "Title",
        "Bus",
        "North",
        "South",
        "Brakes",
        "Doors",
        "MTBF",
        "MTTF",
        "MTTR",
        "AICc",
    }
    assert not [name for name in local.sheetnames if name.endswith("…")]


def test_a_report_on_one_unit_has_its_rows_and_its_history(depot):
    book = opened(depot, [*OF_A_UNIT, "indicators"], equipment="007")
    assert "Indicators" not in book
    assert {x["Unit"] for page in book.worksheets[2:] for x in records(page)} == {"007"}
    history = records(book["Unit history"])
    assert [x["Your reference"] for x in history] == [f"1{k:02}" for k in range(10, 0, -1)]
    oldest = history[-1]
    assert (oldest["Date and time"], oldest["Duration, h"]) == (datetime(2022, 4, 18, 10), 3.5)
    assert (oldest["Cost"], oldest["Description"]) == (101, "=cmd|' /C'!A0")
    assert "Vessel" not in oldest


def test_a_cut_sheet_keeps_the_likeliest_and_says_so(depot, monkeypatch):
    monkeypatch.setitem(LISTINGS, "forecasts", (replace(plans.SUBSYSTEM_RISKS, most=2),))
    book = opened(depot, ["forecasts"])
    stored = query(depot, "select * from v_risks where subsystem is not null")
    highest = sorted((x["probability"] for x in stored if x["days"] == 30), reverse=True)
    kept = [x["Chance of a failure"] for x in records(book["Subsystems at risk"])]
    assert kept == pytest.approx(highest[:2])
    said = dict(book.worksheets[0].values)["Subsystems at risk"]
    assert f"first 2 rows of {len(stored)}" in said


def test_a_run_gives_the_same_file_after_the_log_has_changed(depot, tmp_path):
    path = tmp_path / "relstore.db"
    with closing(sqlite3.connect(depot)) as source, closing(sqlite3.connect(path)) as copy:
        source.backup(copy)
    before = rendered(path), rendered(path, OF_A_UNIT, equipment="007")
    load(path, "events", "ref,equipment,occurred_at", [("late", "007", "2024-11-11")])
    command(path, "analyze", "--as-of", "2024-12-31")
    assert query(path, "select sum(failures) as n from v_unit_indicators") == [{"n": 49}]
    assert (rendered(path), rendered(path, OF_A_UNIT, equipment="007")) == before


def test_an_empty_store_gives_only_the_first_sheet(site):
    site.run("analyze")
    (about,) = opened(site.folder / "relstore.db", period=None).worksheets
    assert list(about.values)[-1] == (None, "This report has no rows to list.")


@pytest.mark.parametrize("spoken", ["en", "uk"])
def test_another_process_writes_the_same_workbook(depot, tmp_path, monkeypatch, spoken):
    copy = shutil.copy(depot, tmp_path)

    def issued(folder):
        options = ("--format", "xlsx", "--lang", spoken, "--out", str(tmp_path / folder))
        command(copy, "report", "fleet", *options)
        return next((tmp_path / folder).glob("*.xlsx")).read_bytes()

    here = issued("here")
    monkeypatch.setenv("RELSTORE_WORKERS", "2")
    monkeypatch.setattr(aside, "_WORTH_A_PROCESS", 0)
    monkeypatch.setattr(aside, "render", None)  # this process cannot write it
    assert issued("aside") == here
