import pytest

HEADER = "equipment,occurred_at,description\n"


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_separators_and_line_ends(read, separator, end):
    rows = [("equipment", "meter", "description"), ("A", "", "x"), ("B", "5", "y")]
    found = read(end.join(map(separator.join, rows)))
    assert found.columns == {"equipment": ["A", "B"], "meter": [None, 5], "description": ["x", "y"]}
    assert found.rows == [2, 3]


def test_a_declared_separator_is_used_and_is_no_row(read):
    found = read("sep=^\nequipment^description\nA^b,c;d\n")
    assert found.columns["description"] == ["b,c;d"]
    assert found.rows == [2]


def test_the_headings_outweigh_frequent_commas(read):
    assert read("equipment;description\nA;a,b,c,d\n").columns["description"] == ["a,b,c,d"]


def test_a_single_column_is_not_split(read):
    assert read("equipment\nA, spare\nB, old\n").columns["equipment"] == ["A, spare", "B, old"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"a, b"', "a, b"),
        (' "a, b" ', "a, b"),
        ('"5"" hose"', '5" hose'),
        ('5" hose', '5" hose'),
        (r'"5\" hose, bent"', '5" hose, bent'),
        ('"Big" hose', '"Big" hose'),
        ('"a 5" hose, bent"', 'a 5" hose, bent'),
        ('"C:\\logs\\"', "C:\\logs\\"),
        ('"leak, big\r\nfixed, tested, closed"', "leak, big\nfixed, tested, closed"),
    ],
)
def test_quotes(read, written, meant):
    found = read(f'{HEADER}A,2024-01-01,{written}\nB,2024-01-02,"next"\n')
    assert found.columns["description"] == [meant, "next"]
    assert found.rows == [2, 3]


@pytest.mark.parametrize(
    "rows",
    [
        'A,2024-01-01,"leak\nB,2024-01-02,x\n',
        'A,2024-01-01,"leak\nB,2024-01-02,hose 5"\n',
        'A,2024-01-01,"leak\na note\nB,2024-01-02,hose 5"\n',
        'A,2024-01-01,"\nB,2024-01-02,"\n',  # ditto marks
    ],
)
def test_a_stray_quote_swallows_no_rows(refusal, rows):
    assert "row 2: a cell opens with a quote" in refusal(HEADER + rows)


def test_cells_of_several_lines_survive_in_a_long_file(read):
    texts = [f"line {n}\n" + "more\n" * (n % 7) + "end" for n in range(4000)]
    found = read("equipment,description\n" + "".join(f'A,"{text}"\n' for text in texts))
    assert found.columns["description"] == texts
    assert found.rows == list(range(2, 4002))


@pytest.mark.parametrize("row", ["C,1,200,leak", "C,1,200,"])
def test_an_unquoted_comma_is_a_fault_and_gives_no_value(read, row):
    found = read(f"equipment,meter,description\nA,900,\nB,950,\n{row}\n")
    assert found.columns["meter"] == [900, 950, None]
    assert "row 4: more cells than headings" in found.describe(found.faults)


def test_a_separator_after_every_row_is_read_with_a_warning(read):
    found = read("equipment,meter\n7,900,\n8,950,\n")
    assert (found.columns["meter"], found.faults) == ([900, 950], [])
    assert "rows 2, 3: an empty cell past the last heading" in found.warnings[0]


def test_a_short_row_is_read_with_a_warning(read):
    found = read("equipment,meter,cost\nA,1\nB,2,3\n")
    assert found.columns["cost"] == [None, 3]
    assert "row 2: fewer cells" in found.warnings[0]
