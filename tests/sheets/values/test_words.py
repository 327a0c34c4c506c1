import pytest

from relstore.sheets import Field


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("007", "007"),
        ('="007"', "007"),
        ("=1+1", "=1+1"),
        ("NA", "NA"),
        ("1E5", "1E5"),
        ("Ko\u0308ln\xa0Süd\u200b", "Köln Süd"),
        ("NULL", None),
    ],
)
def test_text(column, text, value):
    found = column("description", text)
    assert (found.columns["description"], found.faults) == ([value], [])


@pytest.mark.parametrize(
    ("text", "cause"), [("4,00001E+11", "rounded"), ("#REF!", "error"), ("a\0", "NUL")]
)
def test_damaged_text_is_a_fault(column, text, cause):
    (fault,) = column("description", text).faults
    assert cause in fault.cause


def test_a_required_cell_must_be_filled(read):
    found = read("equipment,meter\n,1\nNULL,2\nA,3\n")
    assert [fault.index for fault in found.faults if "required" in fault.cause] == [0, 1]


def test_flags(column):
    found = column("open", "Yes", "x", "1.0", "FALSE", "0", "", "maybe", "-1")
    assert found.columns["open"] == [True, True, True, False, False, None, None, None]
    assert [fault.index for fault in found.faults] == [6, 7]


def test_choices(column):
    found = column("kind", "FAILURE", "Preventive.", "fail")
    assert found.columns["kind"] == ["failure", "preventive", None]
    assert "failure, preventive" in found.faults[0].mend


def test_choices_with_other_spellings(read):
    status = Field("status", "choice", choices={"1": "failed", "0": "suspended"})
    found = read("status\n1.0\n0\nFailed\n-1\n10\n", [status])
    assert found.columns["status"] == ["failed", "suspended", "failed", None, None]
