import csv
import io
import random
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from relstore.errors import RelstoreError
from relstore.etl import exports
from relstore.store.database import Store
from relstore.store.stock import read_spares
from relstore.store.write import KINDS

ODD = [
    *("=1+1", "+380", "-5 °C", "@home", "'=1+1", "''-x", "'tis", '="007"', "007", "1E5", "1E+10"),
    *("NULL", "#N/A", "Total", "Разом:", 'a 5" hose, bent', "Насос №2", "<r>&</r>", "_x0041_"),
]
TEXTS = [*ODD, "n/a", "one\ntwo, three", "a;b\tc", "C:\\logs\\", "", ""]
NUMBERS = ["1.1250", "0.30000000000000004", "1234567.5", "0.00000001", "12", "999.9990", ""]
MONEY = ["1.2340", "999999999999.9999", "0.0001", "250", ""]
NAMED = {"equipment_id": "equipment", "type_id": "equipment_types", "fleet_id": "fleets"}
NAMED |= {"subsystem_id": "subsystems", "parent_id": "subsystems", "part_id": "parts"}
TABLES = [*KINDS, "equipment_types"]


@pytest.fixture(autouse=True)
def _second_store(site):
    shutil.copy("relstore.db", "new.db")


def load(site, kind, headings, rows):
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(headings.split())
    plain = ("1E5", "007", "_x0041_", "'tis", "<r>&</r>", "Насос №2", 'a 5" hose, bent')
    writer.writerows([f"'{x}" if x in ODD and x not in plain else x for x in row] for row in rows)
    site.load(kind, text.getvalue())


def fill(site, seed):
    """Simulated records, with every awkward value in every kind."""
    pick = random.Random(seed).choice
    # The clocks of Kyiv went back at 01:00 UTC on this day.
    change = datetime(2024, 10, 27, 1, tzinfo=UTC)
    steps = (-3600, -1800, -1, 0, 1800, 3599, 86_400, -9_000_017, -10_800)
    times = [(change + timedelta(seconds=step)).isoformat() for step in steps]
    load(site, "fleets", "fleet timezone", [[x, pick(["Europe/Kyiv", ""])] for x in ODD])
    units = [[x, "=T", pick(ODD), "km", "2020-03-04", pick(["yes", "no"])] for x in ODD]
    load(site, "equipment", "equipment type fleet unit in_service original_parts", units)
    nodes = [
        ["=T", x, up, pick(ODD), pick(MONEY)] for x, up in zip(ODD, [*ODD[1:], ""], strict=True)
    ]
    load(site, "subsystems", "type subsystem parent part planned_cost", nodes)
    parts = [[x, pick(MONEY), pick(["0", "40", "2.5", ""]), pick(times)] for x in ODD]
    load(site, "parts", "part cost on_hand counted_at", parts)
    readings = [[pick(ODD), pick(times), pick(NUMBERS[:-1]), pick(["yes", ""])] for _ in range(30)]
    load(site, "readings", "equipment read_at value new_meter", readings + readings[:3])
    runs = [[pick([x, ""]), pick(ODD), pick(times), pick(TEXTS), pick(NUMBERS)] for x in ODD]
    load(site, "operations", "ref equipment started_at vessel quantity_t", runs + runs[:2])
    events = []
    for number, text in enumerate(TEXTS * 2):
        ref, (start, end) = pick([f"{number:03}", ""]), sorted([pick(times), pick(times)])
        job = [ref, pick(ODD), pick([*ODD, ""]), start, pick([end, ""]), pick(NUMBERS), text]
        lines = [[pick(ODD), pick(["", "2", "-1"])] for _ in range(pick([1, 2, 3]) if ref else 1)]
        lines = pick([lines, [["", ""]], [*lines, ["", ""]] if ref else lines])
        events += [[*job, pick(ODD), *lines[0], pick([*MONEY[2:], "-1.2340"])]]
        events += [[*events[-1][:8], *line, pick(MONEY[2:])] for line in lines[1:]]
    events += [x for x in events if not x[0]][:3]
    headings = "ref equipment subsystem occurred_at restored_at meter description operation"
    load(site, "events", f"{headings} part quantity cost", events)
    looks = [[pick(ODD), x, pick(times), x, pick(NUMBERS), pick(["yes", "no", ""])] for x in ODD]
    load(site, "inspections", "equipment subsystem inspected_at parameter value passed", looks)
    site.run("log void event:2")
    site.run("log void reading:1")
    site.run("log count 007 7")
    site.run("log receipt 1E5 3")


def facts(path):
    """Every live record, with names for ids."""
    with closing(sqlite3.connect(path)) as db:
        db.row_factory = sqlite3.Row
        names = {
            x: dict(map(tuple, db.execute(f"select id, name from {t}"))) for x, t in NAMED.items()
        }
        lines = "select part_id, quantity, cost_e4 from part_lines where event_id = ? order by line"
        found = {}
        for table in TABLES:
            rows = [dict(x) for x in db.execute(f"select * from {table} order by id")]
            for row in rows:
                if table == "events":
                    used = db.execute(lines, [row["id"]])
                    row["lines"] = [(names["part_id"][part], *rest) for part, *rest in used]
                row |= {x: names[x].get(row[x]) for x in names if x in row}
                for column in ("id", "write_id", "source_row", "fingerprint"):
                    del row[column]
            found[table] = sorted(repr(x) for x in rows if not x.get("voided"))
    return found


def stock(path):
    with Store(path) as store, store.reading() as connection:
        return {x.name: x.on_hand for x in read_spares(connection)}


def round_trip(site, suffix):
    before = facts("relstore.db"), stock("relstore.db")
    for kind in KINDS:
        site.run(f"export {kind} --out out-{kind}.{suffix}")
        again = site.run(f"import out-{kind}.{suffix} --kind {kind} --json").json
        assert (again["added"], again["updated"]) == (0, 0), kind
        site.run(f"import out-{kind}.{suffix} --kind {kind} --db new.db")
    assert (facts("relstore.db"), stock("relstore.db")) == before
    assert (facts("new.db"), stock("new.db")) == before


@pytest.mark.parametrize(("seed", "suffix"), [(1, "csv"), (3, "xlsx")])
def test_every_kind_loads_again_unchanged(site, seed, suffix):
    fill(site, seed)
    assert {x["name"] for x in site.rows("select name from equipment")} == set(ODD)
    round_trip(site, suffix)


def test_jobs_that_were_corrected_by_hand(site):
    site.load("equipment", "equipment,type\nA,Bus")
    rows = [f"{ref},A,2024-01-05,{part},10" for ref in "JKL" for part in ("Seal", "Hose")]
    site.load("events", "\n".join(["ref,equipment,occurred_at,part,cost", *rows]))
    for ref, change in zip("JKL", ("ref=", "ref=", "cost=7"), strict=True):
        site.run(f"log correct {ref} --set {change} --reason slip")
    round_trip(site, "csv")


def test_a_cost_that_was_cleared_by_hand_stays_blank(site):
    site.load("equipment", "equipment,type\nA,Bus")
    site.load(
        "events", "ref,equipment,occurred_at,part,cost\nJ,A,2024-01-05,X,1\nJ,A,2024-01-05,Y,2"
    )
    site.run("log correct J --set cost= --reason slip")
    text = site.run("export events").out
    assert [x["cost"] for x in csv.DictReader(io.StringIO(text))] == ["", ""]
    assert site.load("events", text).json["unchanged"] == 1


def test_on_hand_is_what_is_left_and_the_job_is_not_drawn_twice(site):
    site.load("equipment", "equipment,type\nA,Bus")
    site.load("parts", "part,on_hand,counted_at\nSeal,10,2024-01-01\nHose,1,2024-01-01")
    site.load(
        "events", "equipment,occurred_at,part,quantity\nA,2024-02-01,Seal,3\nA,2024-02-01,Hose,3"
    )
    seal, _ = csv.DictReader(io.StringIO(site.run("export parts").out))
    assert (seal["on_hand"], seal["counted_at"]) == ("7", "2024-02-01 00:00:01")
    round_trip(site, "csv")
    assert stock("new.db") == {"Seal": 7, "Hose": -2}


def test_parents_come_first(site):
    site.load("subsystems", "type,subsystem,parent\nT,Seal,Pump\nT,Pump,Line\nT,Line,")
    rows = csv.DictReader(io.StringIO(site.run("export subsystems").out))
    assert [x["subsystem"] for x in rows] == ["Line", "Pump", "Seal"]


@pytest.mark.parametrize(
    "words",
    ["fleets --out f.csv", "fleets f.csv", "f.csv --kind fleets", "--kind fleets --out f.csv"],
)
def test_a_csv_file_has_a_mark_and_no_live_formula(site, words):
    site.load("fleets", "fleet\n=Київ")
    site.run(f"export {words}")
    expected = "\ufefffleet,timezone,currency\r\n'=Київ,,\r\n"
    assert (site.folder / "f.csv").read_bytes() == expected.encode()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("export", "which kind"),
        ("export f.csv", "which kind"),
        ("export event", "Did you mean events?"),
        ("export events a.csv --out b.csv", "Give one"),
        ("export events a.pdf", ".csv or .xlsx"),
        ("export events a.csv --format xlsx", "does not fit"),
        ("export events --format xlsx", "--out"),
        ("export events nowhere/a.csv", "cannot be written"),
        ("export events relstore.db --format csv --force", "the store itself"),
        ("export events relstore.db-wal --format csv --force", "the store itself"),
        ("template events a.csv", ".xlsx"),
    ],
)
def test_refusals(site, words, said):
    assert said in site.run(words, status=2).err


def test_a_file_is_replaced_only_with_force_and_only_whole(site, monkeypatch):
    file = site.folder / site.write("f.csv", "mine")
    assert "--force" in site.run("export fleets f.csv", status=2).err

    def broken(*_):
        yield ["North", None, None]
        raise RelstoreError("The store cannot be used.")

    with monkeypatch.context() as patch:
        patch.setattr(exports, "read_rows", broken)
        site.run("export fleets f.csv --force", status=2)
    assert file.read_text() == "mine"
    assert not list(site.folder.glob(".*"))
    assert site.run("export fleets f.csv --force --json").json["rows"] == 0
    assert "timezone" in file.read_text()


ANSWERS = {"fleet": "North", "equipment": "007", "type": "Bus", "subsystem": "Pump", "value": 5}
ANSWERS |= {"part": "Seal"}


def test_each_template_loads_once_it_is_filled_in(site):
    for kind in KINDS:
        site.run(f"template {kind}")
        book = openpyxl.load_workbook(f"{kind}.xlsx")
        for cell in book[kind][1]:
            if cell.value.endswith(" *"):
                answer = ANSWERS.get(cell.value[:-2], datetime(2024, 3, 4, 5, 6))
                book[kind].cell(2, cell.column, answer)
        book.save(f"{kind}.xlsx")
        loaded = site.run(f"import {kind}.xlsx --kind {kind} --json").json
        assert (loaded["added"], loaded["warnings"]) == (1, []), kind


def test_lists_come_from_the_store_and_are_no_records(site):
    tags = ["=1+1", "007", "equipment", "occurred_at", *(f"U{x:05}" for x in range(10_000))]
    site.load("equipment", "\n".join(["equipment,type", *(f"{tag},Bus" for tag in tags)]))
    site.run("template events")
    book = openpyxl.load_workbook("events.xlsx")
    page = book["events"]
    rules = {
        page.cell(1, x.sqref.ranges.pop().min_col).value: x
        for x in page.data_validations.dataValidation
    }

    def listed(heading):
        sheet, cells = rules[heading].formula1.split("!")
        return {(cell.value, cell.data_type) for (cell,) in book[sheet][cells.replace("$", "")]}

    assert listed("equipment *") == {(tag, "s") for tag in tags}
    assert listed("kind") == {("failure", "s"), ("preventive", "s")}
    assert (rules["equipment *"].errorStyle, rules["kind"].errorStyle) == ("warning", None)
    assert page.column_dimensions["A"].number_format == "@"
    assert site.run("import events.xlsx --kind events --json").json["added"] == 0
