import pytest

from relstore.sheets import Field


@pytest.mark.parametrize(
    "title", ["Failure log", "Log for 2024,,\n,,", "Equipment,all", "Equipment,007,Meter,120"]
)
def test_titles_are_skipped_and_rows_keep_their_numbers(read, title):
    found = read(f"{title}\n\nequipment,meter\nA,1\n")
    assert found.columns == {"equipment": ["A"], "meter": [1]}
    assert found.rows == [title.count("\n") + 4]
    assert "skipped row 1" in found.warnings[0]


def test_empty_rows_and_columns_lines_and_repeated_headers_are_dropped(read):
    found = read(",equipment,,meter\n,---,,---\n, A ,,1\n,,,\n\n,Equipment,,Meter\n,B,,2\n")
    assert found.columns == {"equipment": ["A", "B"], "meter": [1, 2]}
    assert (found.rows, found.warnings) == ([3, 7], [])


@pytest.mark.parametrize("second", ["meter,equipment\n2,B", "equipment,meter,cost\nB,2,3"])
def test_a_second_table_is_refused(refusal, second):
    assert "row 4: a second table" in refusal(f"equipment,meter\nA,1\n\n{second}\n")


@pytest.mark.parametrize("text", ["", "\n\n", ",,\n ,\n"])
def test_an_empty_file_is_refused(refusal, text):
    assert "is empty" in refusal(text)


def test_headings_alone_give_no_rows(read):
    found = read("equipment,meter\n")
    assert found.columns == {"equipment": [], "meter": []}
    assert "no rows" in found.warnings[0]


@pytest.mark.parametrize(
    "total",
    ["Total;;3,5", "Разом;;3,50", "Grand total;;3,5", ";Итого;", "Total: 2;;", "Total;2;"],
)
def test_a_total_is_skipped_and_named(read, total):
    found = read(f"equipment;description;cost\nA;x;1,5\nB;y;2\n{total}\n")
    assert found.columns["equipment"] == ["A", "B"]
    assert found.warnings == ["log.csv, row 4: skipped as a total."]


def test_subtotals_are_not_read_as_records(read):
    groups = "A,1\nA,2\nSubtotal,3\n" + "B,10\n" * 6 + "Subtotal,60\nTotal,63\n"
    found = read("lot,time\n" + groups, [Field("time", "number", required=True)])
    assert found.columns["time"] == [1, 2, *[10] * 6]


def test_a_record_called_total_is_kept(read):
    found = read("equipment,occurred_at,cost\nA,2024-01-01,1\nB,2024-01-01,2\nTotal,2024-01-02,3\n")
    assert found.columns["equipment"] == ["A", "B", "Total"]
    assert found.warnings == []


def test_a_total_that_does_not_add_up_is_kept_with_a_warning(read):
    found = read("equipment,cost\nA,1\nB,2\nTotal,7\n")
    assert found.columns["cost"] == [1, 2, 7]
    assert "row 4: named like a total" in found.warnings[0]


@pytest.mark.parametrize(
    "below",
    ["\nAll times are local", "Prepared by: the depot", "Всього;;3\nМеханік;", "Підпис ______;;"],
)
def test_notes_below_the_table_are_skipped_and_named(read, below):
    fields = [Field("equipment", required=True), Field("day", "day", required=True)]
    found = read(f"equipment;day;cost\nA;2024-01-01;1\nB;2024-01-02;2\n{below}\n", fields)
    assert (found.columns["equipment"], found.faults) == (["A", "B"], [])
    assert "skipped as notes" in found.warnings[0]


@pytest.mark.parametrize("last", ["\nC;;3", "C", "\n;2024-01-03;", "\nC"])
def test_an_incomplete_last_record_is_no_note(read, last):
    fields = [Field("equipment", required=True), Field("day", "day", required=True)]
    found = read(f"equipment;day;cost\nA;2024-01-01;1\nB;2024-01-02;2\n{last}\n", fields)
    assert [fault.index for fault in found.faults] == [2]


def test_a_list_with_borders(read):
    rule = "-" * 32
    top = f"{rule}\n|equipment|description|cost    |\n|{rule[2:]}|\n"
    found = read(
        f'25.03.2024  Orders  1\n{top}|007      |"a | b     |1.200,50|\n{rule}\n'
        f"\f25.03.2024  Orders  2\n{top}|008      |hose       |    2,00|\n"
        f"|*        |           |1.202,50|\n{rule}\n"
    )
    assert found.columns == {
        "equipment": ["007", "008"],
        "description": ['"a | b', "hose"],
        "cost": [1200.5, 2],
    }
    assert found.rows == [5, 11]
