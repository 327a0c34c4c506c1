from datetime import date

import pytest

from relstore.etl.importing.fields import fields_of, kind_named

EVENTS, PARTS = (fields_of(kind_named(x).attributes, x) for x in ("events", "parts"))


def said(table):
    return "\n".join(table.warnings)


@pytest.mark.parametrize("meter", ["45,200", "45,200 mi"])
@pytest.mark.parametrize("other", ["$120.00", "2.5"])
def test_an_unused_column_settles_the_decimal_mark(read, meter, other):
    table = read(f'equipment,occurred_at,meter,Xy\nA,2024-01-05,"{meter}",{other}\n', EVENTS)
    assert table.columns["meter"] == [45200]
    assert f'as "{other}" in column "Xy"' in said(table)


@pytest.mark.parametrize(("x", "y"), [("3.1", "8.30"), ("$1.50", "1,50"), ("1,5", "a word")])
def test_codes_and_mixed_columns_settle_nothing(refusal, x, y):
    assert "--decimal" in refusal(f"equipment;meter;Xy\nA;45.200;{x}\nA;46.200;{y}\n")


def test_a_used_column_beats_an_unused_one(read):
    assert read("equipment;meter;cost;Xy\nA;45,200;1,5;$1.50\n").columns["meter"] == [45.2]


def test_unused_dates_of_the_same_form_settle_day_and_month(read, refusal):
    table = read("equipment,day,Xy\nA,03/04/2024,03/25/2024\n")
    assert table.columns["day"] == [date(2024, 3, 4)]
    assert 'in column "Xy"' in said(table)
    assert "--dates" in refusal("equipment,day,Xy\nA,03/04/2024,25.03.2024\n")


def test_a_row_of_units_joins_the_headings(read):
    head = "Обладнання;Дата;Пробіг;Простій;Вартість\n;дд.мм.рррр;км;(хв);тис. грн\n"
    table = read(f"{head}A;25.03.2024;100;90;2\n" * 2, EVENTS)
    assert (table.rows, table.faults) == ([3, 6], [])
    assert (table.columns["downtime"], table.columns["cost"]) == ([1.5] * 2, [2000] * 2)
    assert table.columns["meter"][0].unit == "km"


@pytest.mark.parametrize(("heading", "unit"), [("meter (mi)", "km"), ("meter", "furlongs")])
def test_a_unit_that_is_unknown_or_contradicts_its_heading_is_a_bad_row(read, heading, unit):
    table = read(f"equipment;occurred_at;{heading}\n;;{unit}\nA;2024-01-05;5\n", EVENTS)
    assert {fault.index for fault in table.faults} == {0}


@pytest.mark.parametrize("label", ["TOTAL REPAIRS", "Всього за березень", "Разом витрат"])
@pytest.mark.parametrize("row", ["{};;;30", ";{};;30", ";;{};30"])
def test_a_last_row_of_sums_may_have_a_longer_name(read, label, row):
    text = "equipment;occurred_at;description;cost\nA;2024-01-05;x;10\nB;2024-01-06;y;20\n"
    table = read(text + row.format(label), EVENTS)
    assert (table.rows, table.faults) == ([2, 3], [])
    assert "skipped as a total" in said(table)


def test_a_part_named_like_a_total_is_kept(read):
    table = read("part;cost\nPin;10\nNut;20\nTotal Quartz;30\n", PARTS)
    assert table.rows == [2, 3, 4]
    assert "row 4: read as a record" in said(table)


@pytest.mark.parametrize("heading", ["Сума", "Сума, грн", "Total $"])
def test_the_value_of_the_stock_is_not_offered_as_a_price(read, heading):
    table = read(f"part;on_hand;{heading}\nPin;4;100\n", PARTS)
    assert "cost" not in table.columns
    assert "whole stock" in said(table)
    assert "--map" not in said(table)


@pytest.mark.parametrize("heading", ["Total $", "Total ($)", "Total$"])
def test_the_total_of_a_job_is_offered_as_its_cost(read, heading):
    table = read(f"equipment,occurred_at,Labor $,{heading}\nA,2024-01-05,4,9\n", EVENTS)
    assert f'--map "cost={heading}"' in said(table)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1250", "Győr Plzeň Čerpadlo Pompă Třída Petrović Uničov Děčín"),
        ("cp1252", "São Camões Covilhã irmã Niccolò però Genève pièce Tromsø Forlì Kærby ère"),
    ],
)
def test_one_word_tells_the_code_page(read, page, words):
    for word in words.split():
        assert read(f"equipment;cost\n{word};5\n".encode(page)).columns["equipment"] == [word]
