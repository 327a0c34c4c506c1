import pytest

from relstore.errors import RelstoreError
from relstore.etl.calculators.life_files import read_life_file
from relstore.sheets import ReadOptions


@pytest.fixture
def read(tmp_path):
    def read(text, *maps):
        (tmp_path / "lives.csv").write_text(text, encoding="utf-8")
        return read_life_file(str(tmp_path / "lives.csv"), ReadOptions(maps))

    return read


def test_status_words_match_in_any_case(read):
    words = ["1", "F", "Failed", "FAILURE", "Відмова", "0.0", "s", "Suspended", "censored", "No"]
    found = read("time,status\n" + "".join(f"5,{word}\n" for word in words))
    assert list(found.data.failed) == [True] * 5 + [False] * 5
    assert found.warnings == []


def test_every_bad_row_is_listed_once(read):
    with pytest.raises(RelstoreError) as refusal:
        read(
            "time,status,count,entry,time_upper\n-3,1,1,,\n5,maybe,1,,\n5,,1,,\n5,1,1.5,,\n"
            "5,1,1,6,\n5,1,1,,4\n5,0,1,,9\n,1,1,,\n5,1,1,,\n"
        )
    title, *lines = str(refusal.value).splitlines()
    assert "8 bad rows" in title
    columns = ["time", "status", "status", "count", "entry", "time_upper", "time_upper", "time"]
    for row, (line, column) in enumerate(zip(lines, columns, strict=True), start=2):
        assert f'row {row}, column "{column}"' in line


@pytest.mark.parametrize(
    ("others", "step"), [("7\n120", 1), ("2.5\n4", 0.1), ("300\n1200", 100), ("31.4159265", 0.1)]
)
def test_a_failure_at_zero_lies_within_the_resolution(read, others, step):
    found = read(f"time\n0\n{others}\n")
    assert found.data.time_upper[0] == step
    assert f"between 0 and {step}." in found.warnings[-1]


@pytest.mark.parametrize(
    ("text", "maps", "said"),
    [
        ("time,mark\n5,0\n", [], "every row counts as a failure"),
        ("time,Censored\n5,1\n", ["status=Censored"], "was read as a failure"),
        ("time,status,count\n5,1,\n", [], "blank count is taken as 1"),
    ],
)
def test_assumptions_are_told(read, text, maps, said):
    found = read(text, *maps)
    assert found.data.failures == 1
    assert said in found.warnings[-1]


@pytest.mark.parametrize("text", ["time,status\n", "time,count\n5,0\n"])
def test_a_table_of_no_units_is_refused(read, text):
    with pytest.raises(RelstoreError, match="no unit to fit"):
        read(text)
