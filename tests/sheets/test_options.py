import pytest

LOG = "Asset,PMType,cost\nA,PM01,1\nB,PM02,bad\nC,pm01,3\nD,PM03,4\n"
MAP = ["equipment=Asset"]


def test_map_takes_either_heading(read):
    assert read(LOG, maps=["equipment=Tag|asset"]).columns["equipment"] == list("ABCD")


def test_a_mapped_column_no_longer_supplies_its_namesake(read):
    found = read("equipment,cost\nA,5\n", maps=["meter=cost"])
    assert found.columns == {"equipment": ["A"], "meter": [5]}


def test_set_fills_every_row_and_says_what_it_hides(read):
    found = read(LOG, maps=MAP, sets=["kind=Preventive", "cost=2.5"])
    assert found.columns["kind"] == ["preventive"] * 4
    assert found.columns["cost"] == [2.5] * 4
    assert '--set cost hides the column "cost"' in found.warnings[0]


def test_where_keeps_matching_rows_and_ignores_faults_elsewhere(read):
    found = read(LOG, maps=MAP, wheres=["PMType=PM01"])
    assert (found.columns["equipment"], found.rows, found.faults) == (["A", "C"], [2, 4], [])


def test_where_takes_any_value_of_one_heading_and_every_heading(read):
    assert read(LOG, maps=MAP, wheres=["PMType=PM01", "PMType=PM03"]).rows == [2, 4, 5]
    assert read(LOG, maps=MAP, wheres=["PMType=PM01", "equipment=C"]).rows == [4]


def test_where_that_keeps_nothing_lists_the_values(read):
    found = read(LOG, maps=MAP, wheres=["PMType=PM1"])
    assert found.rows == []
    assert '"PM01", "PM02"' in found.warnings[-1]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"maps": ["equipment"]}, "Write --map FIELD=HEADING"),
        ({"maps": ["equipment="]}, "names no heading"),
        ({"maps": ["equipmnt=Asset"]}, "Did you mean equipment?"),
        ({"maps": ["equipment=Aset"]}, 'Did you mean "Asset"?'),
        ({"maps": [*MAP, "equipment=PMType"]}, "gives equipment twice"),
        ({"maps": MAP, "sets": ["meter=far"]}, '--set meter="far": not a number'),
        ({"maps": MAP, "wheres": ["Sort=1"]}, 'no heading "Sort"'),
        ({"dates": "ymd"}, "--dates dmy or mdy"),
        ({"decimal": "dot"}, "--decimal point or comma"),
    ],
)
def test_a_bad_option_is_explained(refusal, options, said):
    assert said in refusal(LOG, **options)
