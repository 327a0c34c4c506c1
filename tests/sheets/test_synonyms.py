from collections import defaultdict
from pathlib import Path

import pytest

from relstore.etl.calculators import allocation_files, life_files, trend_files
from relstore.etl.importing.fields import fields_of
from relstore.sheets import Field, ReadOptions, table_from_values
from relstore.sheets.matching.headings import choose_columns
from relstore.sheets.options import make_request
from relstore.sheets.synonyms import TABLES
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.synonyms.values import CHOICES, FLAGS
from relstore.spelling import loose_key
from relstore.store.write import KINDS

FIELDS = {
    name: fields_of([*kind.attributes, *kind.for_creation], name) for name, kind in KINDS.items()
} | {"fit": life_files._FIELDS, "trend": trend_files._FIELDS, "allocate": allocation_files._FIELDS}
EVENTS = FIELDS["events"]
MANUAL = [
    [cell.strip() for cell in line.strip("|").split("|")]
    for line in (Path(__file__).parents[2] / "docs/headings.md").read_text("utf-8").splitlines()
    if line.startswith("| ")
]


def chosen(line, table="events", **options):
    headings = line.split(";")
    request = make_request(FIELDS[table], ReadOptions(**options))
    return {name: headings[at] for name, at in choose_columns(headings, request, "log").items()}


@pytest.mark.parametrize("table", FIELDS)
def test_every_field_has_names_and_no_name_has_two_fields(table):
    assert set(TABLES[table]) == {field.name for field in FIELDS[table]}
    owners = defaultdict(set)
    for name, names in TABLES[table].items():
        for key in keys_of(",".join([name, *names.ranks])):
            owners[key].add(name)
    assert {key: names for key, names in owners.items() if len(names) > 1} == {}


def test_no_word_has_two_meanings():
    for words in (FLAGS, *CHOICES):
        keys = [keys_of(others) | {loose_key(word)} for word, others in words.items()]
        assert sum(map(len, keys)) == len(set().union(*keys))


def test_the_manual_gives_headings_that_work():
    rows = [row for row in MANUAL if row[0] in FIELDS]
    assert {row[0] for row in rows} == set(FIELDS)
    for table, name, headings in rows:
        others = [f.name for f in FIELDS[table] if f.required and f.name != name]
        for heading in headings.split(", "):
            assert chosen(";".join([*others, heading]), table).get(name) == heading


def test_the_manual_gives_words_that_work():
    coded = [f for fields in FIELDS.values() for f in fields if f.kind in ("choice", "flag")]
    for word, others in MANUAL[MANUAL.index(["Value", "Also written"]) + 1 :]:
        value = {"yes": True, "no": False}.get(word, word)
        flag = word in FLAGS
        field = next(
            f
            for f in coded
            if (f.kind == "flag" if flag else word in f.choices and f.name != "passed")
        )
        for text in others.split(", "):
            assert table_from_values({field.name: text}, [field]).columns[field.name] == [value]


def test_a_list_of_sap_notifications():
    assert chosen(
        "Notification;Notif.date;Notif. Time;Functional Loc.;Equipment;Malfunction end;"
        "Malfunct. start;Start Malfn (T);Malfunct.end;System status"
    ) == {
        "ref": "Notification",
        "equipment": "Equipment",
        "occurred_at": "Malfunct. start",
        "occurred_time": "Start Malfn (T)",
        "restored_at": "Malfunct.end",
        "restored_time": "Malfunction end",
    }


def test_maximo_work_orders():
    assert chosen("WONUM;LOCATION;ASSETNUM;STATUS;REPORTDATE;FAILDATE;ACTSTART;ACTFINISH") == {
        "ref": "WONUM",
        "equipment": "ASSETNUM",
        "occurred_at": "FAILDATE",
        "repair_started_at": "ACTSTART",
        "restored_at": "ACTFINISH",
    }


@pytest.mark.parametrize(
    ("line", "name", "heading"),
    [
        ("Asset;equipment;Date", "equipment", "equipment"),
        ("Asset;Date;Failure date", "occurred_at", "Failure date"),
        ("Functional Loc.;Date", "equipment", "Functional Loc."),
        ("Unit;Date", "equipment", "Unit"),
        ("Unit;Date", "unit", None),
        ("Агрегат;Дата", "subsystem", None),
        ("Машина;Агрегат;Дата", "subsystem", "Агрегат"),
        ("Asset;ACTSTART", "repair_started_at", None),
        ("Asset;Date;Time", "occurred_time", "Time"),
        ("Asset;Date;Cost;Time", "occurred_time", None),
        ("Asset;Repair date;Repair time", "occurred_time", None),
        ("Asset;AUSVN;MZEIT", "occurred_time", None),
        ("Asset;Дата;Дата усунення;Час усунення", "restored_time", "Час усунення"),
        ("Asset;Date;Meter (mi)", "meter", "Meter (mi)"),
        ("Asset;Date;Кількість, л", "quantity", None),
        ("Asset;Date;Cost per km", "cost", None),
        ("Об’єкт\nремонту;Дата", "equipment", "Об’єкт\nремонту"),
        ("Asset;Дaтa вiдмoви", "occurred_at", "Дaтa вiдмoви"),  # with Latin a, i and o
        ("Asset;Date (dd.mm.yyyy)", "occurred_at", "Date (dd.mm.yyyy)"),
    ],
)
def test_which_column_wins(line, name, heading):
    assert chosen(line).get(name) == heading


@pytest.mark.parametrize("counter", ["№", "№ з/п", "№ п/п", "No.", "#", "ID", "Номер"])
def test_a_row_counter_is_no_ref(counter):
    assert "ref" not in chosen(f"{counter};Asset;Date")


def test_options_beat_synonyms():
    line = "Asset;Date;Component;Order type"
    assert "subsystem" not in chosen(line, maps=["part=Component"])
    assert "kind" not in chosen(line, sets=["kind=failure"])
    assert "kind" not in chosen(line, wheres=["Order type=PM01"])
    assert "kind" in chosen(line, wheres=["Order type=PM"])


def test_censored_is_no_status():
    assert chosen("Hours;Censored", "fit") == {"time": "Hours"}


def test_guesses_and_ties_are_told(read):
    found = read("Order,Notification,Asset,Date,Hours\n1,2,A,2024-01-31,5\n", EVENTS)
    said = "\n".join(found.warnings)
    assert '"Order" as ref, "Asset" as equipment, "Date" as occurred_at' in found.warnings[0]
    assert "--map ref=Notification" in said
    assert "--map meter=Hours" in said


@pytest.mark.parametrize("heading", ["Type", "Тип"])
def test_kinds_under_a_vague_heading_are_asked_about(read, refusal, heading):
    text = f"Asset,Date,{heading}\nA,2024-01-31,відмова\nA,2024-02-20,ТО-1\n"
    assert f"--map kind={heading}" in refusal(text, EVENTS)
    found = read(text, EVENTS, maps=[f"kind={heading}"])
    assert (found.columns["kind"], "type" in found.columns) == (["failure", "preventive"], False)


def test_type_as_the_type_of_equipment_is_told(read):
    found = read("equipment,occurred_at,Type\nA,2024-01-31,Bus\n", EVENTS)
    assert found.columns["type"] == ["Bus"]
    assert "--map kind=Type" in found.warnings[0]


def test_units_of_measure_are_no_tags(refusal):
    assert "--map equipment=" in refusal("Wagon,Date,Unit\nA,2024-01-31,km\n", EVENTS)


def test_a_missing_field_gets_the_likely_heading(refusal):
    assert '--map "occurred_at=Created on"' in refusal("Asset,Created on\nA,2024-01-31\n", EVENTS)


def test_titles_and_records_are_not_the_header(read):
    found = read(
        "Обладнання:;Автобус;Дата:;31.01.2024\nМашина;Дата;Що;Хто;Де\n"
        "Автобус;31.01.2024;Поломка;Дефект;Система\n",
        EVENTS,
    )
    assert found.rows == [3]


@pytest.mark.parametrize("code", ["PM01", "ZM02", "M1"])
def test_a_sites_own_code_points_to_profiles(column, code):
    (fault,) = column("kind", code).faults
    assert "relstore profile --help" in fault.mend


def test_a_dash_fails_an_inspection_only_beside_a_plus(read):
    passed = [f for f in FIELDS["inspections"] if f.name == "passed"] + [Field("equipment")]
    found = read("equipment;passed\nA;+\nA;-\nA;не придатний\n", passed)
    assert found.columns["passed"] == ["yes", "no", "no"]
    assert len(read("equipment;passed\nA;так\nA;-\n", passed).faults) == 1
