import pytest

from relstore.sheets import Field


@pytest.mark.parametrize("heading", ["OCCURRED_AT", " Occurred at ", "occurred-at:", "OccurredAt*"])
def test_case_and_spacing_do_not_matter(read, heading):
    found = read(f"equipment,{heading}\nA,2024-01-01\n")
    assert list(found.columns) == ["equipment", "occurred_at"]
    assert found.heading("occurred_at") == heading.strip()


def test_of_equal_headings_the_first_counts(read):
    found = read("equipment,meter,Meter,colour\nA,1,2,red\n")
    assert found.columns["meter"] == [1]
    assert '"Meter" (column 3;' in found.warnings[0]
    assert '"colour"' in found.warnings[0]


def test_a_missing_field_gets_the_headings_and_the_option(refusal):
    message = refusal("Equipmnt,meter\nA,1\n")
    assert '"Equipmnt", "meter"' in message
    assert "--map equipment=Equipmnt" in message


def test_a_heading_with_a_unit_is_not_taken_on_trust(read):
    found = read("equipment,Meter (mi)\nA,1\n")
    assert "meter" not in found.columns
    assert '--map "meter=Meter (mi)"' in found.warnings[-1]


def test_headings_in_one_cell_are_explained(refusal):
    fields = [Field("equipment", required=True), Field("type", required=True)]
    assert "in one cell" in refusal('"equipment,type"\n"A,Bus"\n', fields)
