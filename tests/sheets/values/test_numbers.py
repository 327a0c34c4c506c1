from decimal import Decimal

import pytest

from relstore.errors import RelstoreError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1234.5", 1234.5),
        ("1234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\xa0234", 1234),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("1234.567", 1234.567),
        ("1,5E-03", 0.0015),
        ("1.234e3", 1234),
        ("−5", -5),
        ("5-", -5),
        ("(5.5)", -5.5),
    ],
)
def test_spellings(column, text, value):
    found = column("meter", text)
    assert (found.columns["meter"], found.warnings) == ([value], [])


@pytest.mark.parametrize("text", ["inf", "1e999", "1_000", "12 km", "5%", "1.2.3", "12 34", "--5"])
def test_anything_else_is_a_fault(column, text):
    found = column("meter", "1", text)
    assert found.columns["meter"] == [1, None]
    assert [(fault.index, fault.field) for fault in found.faults] == [(1, "meter")]


def test_money_is_exact_and_in_one_currency(column):
    found = column("cost", "$1,200.10", "0.10 USD", "€3.00")
    assert found.columns["cost"] == [Decimal("1200.10"), Decimal("0.10"), None]
    assert "currency" in found.faults[0].cause


@pytest.mark.parametrize("cells", [["12,500"], ["12.500", "7"], ["1.5", "2,5", "1,250"]])
def test_an_ambiguous_column_asks_for_the_option(column, cells):
    with pytest.raises(RelstoreError, match=r'row \d, column "meter".*--decimal point'):
        column("meter", *cells)


@pytest.mark.parametrize(("way", "value"), [("point", 12500), ("comma", 12.5)])
def test_the_option_settles_it(column, way, value):
    assert column("meter", "12,500", decimal=way).columns["meter"] == [value]


def test_the_column_settles_it(column):
    assert column("meter", "12,500", "0,5").columns["meter"] == [12.5, 0.5]
    assert column("meter", "12,500", "0.5").columns["meter"] == [12500, 0.5]


def test_one_cell_that_decides_for_many_is_named(column):
    (warning,) = column("meter", "12,500", "13,250", "14,100", "15,20").warnings
    assert '"15,20"' in warning
    assert "--decimal point" in warning


def test_another_column_in_use_settles_it_with_a_warning(read):
    found = read("equipment;meter;cost\nA;12.500;3,5\n")
    assert found.columns["meter"] == [12500]
    assert 'in column "cost"' in found.warnings[0]


def test_an_unused_column_does_not(refusal):
    assert "--decimal" in refusal("equipment;meter;version\nA;12.500;1.2\n")


def test_commas_between_cells_imply_a_point_with_a_warning(read):
    found = read("equipment,meter\nA,12.500\n")
    assert found.columns["meter"] == [12.5]
    assert "--decimal comma" in found.warnings[0]


def test_the_odd_one_out_is_a_fault(column):
    found = column("meter", "1,5", "2,5", "3.5")
    assert found.columns["meter"] == [1.5, 2.5, None]
    assert "decimal comma" in found.faults[0].cause


def test_marks_of_a_missing_value_count_as_blank(column):
    found = column("meter", "n/a", "NULL", "-", "5")
    assert (found.columns["meter"], found.faults) == ([None, None, None, 5], [])
    assert 'row 2, column "meter": "n/a"' in found.warnings[0]
