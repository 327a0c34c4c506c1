"""However a table is saved, it gives the records and the results of its clean copy."""

import random
import shutil
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from relstore.etl.importing.fields import fields_of
from relstore.sheets import read_table
from relstore.store.write import KINDS
from tests.dialects import Coded, Dialect, Measured, Money

CLEAN = Dialect()
TAGS = ("007", "АВ-12", "B 3")
NOTES = ("Знос колодок; заміна", 'Витік "повітря", ліворуч', "=тріщина ресори", "a|b", None)
YES, NO = Coded("yes"), Coded("no")


def table(heading, *rows):
    return [dict(zip(heading.split(), row, strict=True)) for row in rows]


def events(draw, count):
    rows = []
    for number in range(count):
        # The first and the last day are past the 12th, so each half says which comes first.
        day = draw.randint(13, 28) if number in (0, count - 1) else draw.randint(1, 28)
        at = datetime(2024, draw.randint(1, 12), day, draw.randint(5, 23), draw.randrange(60))
        rows.append(
            {
                "ref": f"Н-{number:03}",
                "equipment": draw.choice(TAGS),
                "occurred_at": at,
                "subsystem": draw.choice(["Гальма", "Підвіска"]),
                "kind": Coded(draw.choice(["failure", "preventive"])),
                "action": Coded(draw.choice(["replace", "repair"])),
                "meter": Measured(draw.randrange(10**7) / 100, "km"),
                "restored_at": at + timedelta(days=1, minutes=draw.randrange(50)),
                "description": draw.choice(NOTES),
                "cost": Money(draw.randrange(10**7) / 100),
            }
        )
    return rows


@pytest.mark.parametrize("seed", range(150))
def test_a_random_table_in_a_random_dialect_reads_back_as_it_was(tmp_path, seed):
    draw = random.Random(-seed)
    rows, dialect = events(draw, draw.randint(1, 12)), Dialect.drawn(seed)
    fields = fields_of(KINDS["events"].attributes, "events")
    read = read_table(dialect.save(rows, tmp_path / "log"), fields)
    assert read.faults == [], dialect
    for name in rows[0]:
        written = [getattr(row[name], "value", row[name]) for row in rows]
        found = [float(x) if name in ("cost", "meter") else x for x in read.columns[name]]
        assert found == written, dialect


SAMPLES = {
    "fleets": table("fleet timezone currency", ("Північ", "Europe/Kyiv", "EUR")),
    "parts": table(
        "part cost lead_time_days on_hand",
        ("Колодка", Money(1200.5), 14, 3),
        ("0042", Money(80.25), 30, 0),
    ),
    "equipment": table(
        "equipment type fleet unit in_service original_parts",
        *((tag, "Автобус", "Північ", Coded("km"), date(2023, 1, 19), YES) for tag in TAGS),
        ("L1", "Лінія", "Північ", "h", date(2023, 2, 21), NO),
    ),
    "subsystems": table(
        "type subsystem usual_action part mtbf mttr",
        ("Автобус", "Гальма", Coded("replace"), "Колодка", Measured(4e4, "km"), Measured(2.5, "h")),
        ("Автобус", "Підвіска", Coded("repair"), None, None, None),
    ),
    "readings": table(
        "equipment read_at value new_meter",
        *((tag, date(2024, 12, 31), Measured(123456.5, "km"), NO) for tag in TAGS),
    ),
    "events": events(random.Random(1), 6),
    "operations": table(
        "equipment started_at ended_at vessel quantity_t outcome cause_group",
        *(
            ("L1", start, start + timedelta(hours=5), "Дніпро", Measured(1250.5, "t"), *end)
            for start, end in (
                (datetime(2024, 3, 25, 8, 15), (Coded("completed"), None)),
                (datetime(2024, 4, 13, 12, 5), (Coded("aborted"), Coded("weather"))),
            )
        ),
    ),
    "inspections": table(
        "equipment subsystem inspected_at parameter value limit passed",
        ("007", "Гальма", datetime(2024, 5, 17, 9, 30), "Товщина", 7.25, 5.0, YES),
        ("007", "Гальма", datetime(2024, 9, 23, 14, 0), "Товщина", 4.5, 5.0, NO),
    ),
}
AUDIT = {"write_id", "source_row", "fingerprint"}
TABLES = (
    *("fleets", "parts", "equipment", "subsystems", "readings", "events", "operations"),
    "inspections",
)


def stored(site, dialect, name):
    shutil.copy("relstore.db", name)
    for kind, rows in SAMPLES.items():
        site.run(f"import --kind {kind} --db {name}", dialect.save(rows, site.folder / kind))
    found = {x: site.run(f"sql --json --db {name}", f"select * from {x}").json for x in TABLES}
    return {
        kind: [{key: x for key, x in row.items() if key not in AUDIT} for row in rows]
        for kind, rows in found.items()
    }


def test_there_is_a_sample_of_every_kind():
    assert set(SAMPLES) == set(KINDS)


@pytest.mark.parametrize("seed", range(200, 210))
def test_every_kind_gives_the_records_of_its_clean_copy(site, seed):
    dialect = Dialect.drawn(seed)
    clean = stored(site, CLEAN, "clean.db")
    assert [len(clean[kind]) for kind in SAMPLES] == [len(rows) for rows in SAMPLES.values()]
    assert stored(site, dialect, "saved.db") == clean, dialect


CALCULATORS = {
    "fit --at 1000": table(
        "time status count",
        *((Measured(age, "h"), status, 2) for age, status in [(850.5, "F"), (1200.25, "S")]),
        *((Measured(age, "h"), "F", 1) for age in (1500.75, 2100.5, 3400.25)),
    ),
    "trend --at 1000": table(
        "equipment time status",
        *((tag, Measured(400.25 * n, "h"), int(n < 4)) for tag in TAGS for n in range(1, 5)),
    ),
    "allocate --standby cold --mission 1000 --target 0.99": table(
        "subsystem mtbf cost",
        ("Насос", Measured(4500.5, "h"), Money(1200.5)),
        ("Рукав", Measured(3000.25, "h"), Money(310.75)),
    ),
}


@pytest.mark.parametrize("command", CALCULATORS)
@pytest.mark.parametrize("seed", range(300, 312))
def test_a_calculator_gives_the_result_of_its_clean_copy(shell, command, seed):
    def result(dialect):
        path = dialect.save(CALCULATORS[command], shell.folder / "table")
        found = shell.run(f"{command} --json", path).json
        return {key: value for key, value in found.items() if key != "warnings"}

    assert result(Dialect.drawn(seed)) == result(CLEAN)


@pytest.mark.parametrize(
    ("encoding", "text"), [("cp1252", "Frein usé à Genève"), ("cp1250", "Pęknięty wąż, Łódź")]
)
def test_a_short_file_in_a_latin_code_page_keeps_its_letters(tmp_path, encoding, text):
    rows = table("equipment occurred_at description", ("007", date(2024, 3, 25), text))
    path = replace(CLEAN, encoding=encoding).save(rows, tmp_path / "log")
    read = read_table(path, fields_of(KINDS["events"].attributes, "events"))
    assert read.columns["description"] == [text]


@pytest.mark.parametrize("heading", ["Пробіг, тис. км", "Вартість, тис. грн"])
def test_thousands_in_both_heading_and_cell_are_not_multiplied_twice(site, heading):
    text = f"equipment;occurred_at;{heading}\n007;2024-03-25;12 тис.\n"
    refusal = site.load("events", text, "--create-missing --set type=Bus --set unit=km", status=2)
    assert "in the heading or in the cells only" in refusal.err
