import math

import pytest

from relstore.life import DISTRIBUTIONS


def test_json_holds_every_model_and_touches_no_store(shell):
    shell.write("a.csv", "Hours,status\n100,F\n200,S\n300,F\n400,S\n")
    outcome = shell.run("fit a.csv --map time=Hours --at 100,350 --at 900 --db x.db --json")
    found = outcome.json
    assert (found["failures"], found["suspensions"], found["verdict"]) == (2, 2, "too_few")
    assert found["kaplan_meier"] == [pytest.approx(3 / 4), pytest.approx(3 / 8), None]
    assert list(found["fits"]) == list(DISTRIBUTIONS)
    exponential = found["fits"][found["selected"]]
    assert exponential["b90"] == pytest.approx(500 * math.log(10))
    assert exponential["reliability"] == pytest.approx([math.exp(-t) for t in (0.2, 0.7, 1.8)])
    assert exponential["lower"][0] < exponential["reliability"][0] < exponential["upper"][0]
    assert "P(t) at 900" in found["warnings"][-1]
    assert found["warnings"][-1] in outcome.err
    assert [path.name for path in shell.folder.iterdir()] == ["a.csv"]


def test_no_failures_still_give_lower_bounds(shell):
    shell.write("a.csv", "time,status,count\n1000,0,10\n")
    outcome = shell.run("fit a.csv --shape 2 --at 500 --plot a.png")
    # 10,000 / -log(0.05) is 3,338, and 1,000 * sqrt(10 / -log(0.05)) is 1,827.
    assert "MTBF is at least 3,300" in outcome.out
    assert "1,800 or more" in outcome.out
    assert "a.png was not drawn" in outcome.err


def test_wear_is_said_in_words_and_drawn(shell):
    shell.write("a.csv", "time\n" + "\n".join(map(str, range(80, 120, 4))))
    assert "Wears out" in shell.run("fit a.csv --plot a.svg").out
    assert "<svg" in (shell.folder / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("time\n" + "\n".join(map(str, [*range(10, 40), *range(900, 930)])), "fails its check"),
        ("time,entry\n50,40\n70,40\n", "No unit was watched before the age 40"),
        ("time,entry\n5,0\n50,40\n70,40\n", "falls there by chance"),
        ("time\n98\n100\n103\n", "hints at wear"),
    ],
    ids=["mixture", "late", "thin", "hint"],
)
def test_doubtful_figures_get_a_warning(shell, text, said):
    shell.write("a.csv", text)
    assert said in shell.run("fit a.csv --at 60").err


@pytest.mark.parametrize(
    "option", ["--at x", "--at -1", "--at 10,000", "--at nan", "--shape 0", "--plot a.csv"]
)
def test_a_bad_option_is_refused(shell, option):
    shell.write("a.csv", "time\n5\n")
    outcome = shell.run(f"fit a.csv {option}", status=2)
    assert outcome.err.startswith("Error: ")
    assert not outcome.out


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("time,time_upper,count\n0,10,2\n10,20,3\n20,,93\n", "still running"),
        ("time,count\n100,30\n", "only because no shape"),
    ],
)
def test_a_likely_misreading_is_warned_of(shell, table, says):
    assert says in shell.run("fit", shell.write("a.csv", table)).err


def test_a_blank_time_before_an_inspection_is_told_to_be_zero(shell):
    file = shell.write("a.csv", "time,time_upper\n,10\n10,20\n")
    assert "write 0" in shell.run("fit", file, status=2).err.lower()
