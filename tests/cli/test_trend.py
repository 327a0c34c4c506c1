import math

import pytest

AGES = (31, 52, 66, 75, 83, 88, 94, 97)
HEADINGS = "equipment,time,status\n"
EVENTS = HEADINGS + "".join(f"Pump,{age},1\n" for age in AGES)
WORN = EVENTS + "PUMP,100,0\n"


def test_json_holds_the_closed_forms_and_needs_no_store(shell):
    done = shell.run("trend --at 60,100,101 --db none.db --json", shell.write("a.csv", WORN))
    found = done.json
    assert found["mcf"] == [2, 8, None]
    assert found["mcf_se"][:2] == pytest.approx([math.sqrt(2), math.sqrt(8)])
    assert found["power_law"]["shape"] == pytest.approx(8 / sum(math.log(100 / t) for t in AGES))
    assert found["laplace"] == pytest.approx((sum(AGES) - 400) / (100 * math.sqrt(8 / 12)))
    assert found["trend"] == "worsening"
    assert "Poisson error" in done.err
    assert "no mean count at 101" in done.err
    assert not (shell.folder / "none.db").exists()


def test_the_text_gives_a_verdict_and_the_plot_is_written(shell):
    done = shell.run("trend --plot a.png", shell.write("a.csv", WORN))
    text = " ".join(done.out.split())
    assert "Worsening: failures come more often as units age" in text
    assert "no probability of a first failure" in text
    assert (shell.folder / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_unit_with_no_end_stops_at_its_last_event(shell):
    done = shell.run("trend --json", shell.write("a.csv", EVENTS))
    expected = (sum(AGES[:-1]) - 7 * 97 / 2) / (97 * math.sqrt(7 / 12))
    assert done.json["laplace"] == pytest.approx(expected)
    assert 'No end of observation for 1 unit: "Pump"' in done.err


def test_counts_equal_repeated_rows_in_any_order_and_dialect(shell):
    rows = shell.write("a.csv", HEADINGS + "A,1.5,1\nA,1.5,1\nB,4,1\nA,9,0\nB,8,0\n")
    counts = shell.write("b.csv", "Tag;Time;Status;Count\nB;8;S;\nA;9;0;0\nB;4;F;\nA;1,5;1;2\n")
    found = shell.run("trend --json --at 5 --map equipment=Tag", counts).json
    expected = shell.run("trend --json --at 5", rows).json
    assert found["mcf"] == [1.5]
    for name in ("mcf_se", "laplace", "events"):
        assert found[name] == pytest.approx(expected[name])


def test_no_failures_are_no_error(shell):
    name = shell.write("a.csv", HEADINGS + "A,100,0\n")
    assert "Too few failures" in shell.run("trend", name).out
    found = shell.run("trend --json", name).json
    assert (found["trend"], found["laplace"], found["power_law"]["shape"]) == ("none", None, None)


def test_all_bad_rows_are_listed_together(shell):
    rows = "A,-3,1,\nA,12,1,\nA,10,0,\nA,9,0,\nB,4,2,\nB,4,1,1.5\nC,4,0,7\n"
    done = shell.run(
        "trend", shell.write("a.csv", "equipment,time,status,count\n" + rows), status=2
    )
    assert not done.out
    for said in (
        "6 bad rows",
        'row 2, column "time", value "-3": a negative age',
        'row 3, column "time", value "12": an event after the end of observation. "A" ends at 10',
        'row 5, column "status", value "0": a second end',
        'row 6, column "status", value "2"',
        'row 7, column "count", value "1.5"',
        'row 8, column "count", value "7"',
    ):
        assert said in done.err


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (HEADINGS, "", "no rows"),
        (WORN, "--at 5,-1", "'-1' is not an age"),
        (WORN, "--at 10,000", "'000' is not an age"),
        (WORN, "--at nan", "'nan' is not an age"),
        (WORN, "--plot a.doc", ".png"),
    ],
)
def test_refusals(shell, text, options, said):
    assert said in shell.run(f"trend {options}", shell.write("a.csv", text), status=2).err
