import math
import subprocess
import sys
from statistics import NormalDist

import pytest

from relstore.systems.structure import Structure, limits

PAIR = """
    name = "Two pumps"
    unit = "h"
    top = "pumps"
    parameters = { rate = 0.001, needed = 1 }
    components.a.life = { distribution = "exponential", rate = "rate" }
    components.b.life = { distribution = "exponential", rate = "rate" }
    blocks.pumps = { at_least = "needed", of = ["a", "b"] }
"""
REPAIRS = """
    components.a.repair = { distribution = "exponential", mean = 2 }
    components.b.repair = { distribution = "exponential", mean = 2 }
"""
BRIDGE = (
    """
    top = "bridge"
    parameters.p = 0.9
    blocks.bridge.source = "s"
    blocks.bridge.target = "t"
    blocks.bridge.network = [
      ["s", "u", "a"], ["u", "t", "b"], ["s", "v", "c"], ["v", "t", "d"], ["u", "v", "e"],
    ]
"""
) + "".join(
    f'    components.{name}.life = {{ distribution = "fixed", reliability = "p" }}\n'
    for name in "abcde"
)


def evaluate(shell, model, options="", status=0):
    return shell.run(f"evaluate {shell.write('model.toml', model)} {options}", status=status)


def test_the_bridge_by_every_way(shell):
    found = evaluate(shell, BRIDGE, "--cuts --paths --explain --importance --json").json
    assert (found["method"], found["error"], found["times"]) == ("exact", 0, [0])
    assert found["reliability"] == pytest.approx([0.97848])
    assert found["mttf"] is found["availability"] is found["steepest_decline"] is None
    assert ["".join(cut) for cut in found["minimal_cuts"]["sets"]] == ["ac", "bd", "ade", "bce"]
    assert ["".join(way) for way in found["minimal_paths"]["sets"]] == ["ab", "cd", "ade", "bce"]
    assert found["explain"]["path_bound"] == pytest.approx([0.997349], abs=1e-6)
    assert found["importance"]["e"]["birnbaum"] == pytest.approx([0.99**2 - (1 - 0.19**2)])


def test_a_long_list_is_cut_but_not_its_count(shell):
    found = evaluate(shell, BRIDGE, "--cuts --most 2 --json").json["minimal_cuts"]
    assert (found["count"], found["sets"]) == (4, [["a", "c"], ["b", "d"]])


def test_the_table_gives_units_and_sentences(shell):
    options = "--at 0,1000 --between 0,1000 --cuts --importance --failed-count --explain"
    out = evaluate(shell, PAIR, options).out
    assert "Time, h" in out
    assert f"{2 / math.e - math.exp(-2):.6f}" in out
    assert "(MTTF) is 1,500.0 h." in out
    assert f"between 0 and 1,000 h is {(1 - 1 / math.e) ** 2:.6f}" in out
    assert "1 minimal cut\n" in out


def test_repair_counts_in_a_redundant_group_and_not_in_series(shell):
    found = evaluate(shell, PAIR + REPAIRS, "--json").json
    assert found["availability"] == pytest.approx(1 - (2 / 1002) ** 2, rel=1e-12)
    assert found["mttf"] == pytest.approx((3e-3 + 0.5) / 2e-6)
    assert (found["method"], found["warnings"]) == ("markov", [])
    assert evaluate(shell, PAIR + REPAIRS, "--set needed=2 --json").json["method"] == "exact"
    assert not evaluate(shell, PAIR + REPAIRS, "--set needed=2").err


def test_a_sweep_solves_each_value_on_one_structure(shell, monkeypatch):
    built, build = [], Structure.__init__
    monkeypatch.setattr(Structure, "__init__", lambda *given: built.append(build(*given)))
    found = evaluate(shell, PAIR, "--at 1 --sweep rate=0.1:0.3:0.1 --json").json
    assert found["mttf"] == pytest.approx(1500)
    assert found["sweep"]["values"] == [0.1, 0.2, 0.3]
    assert [each["mttf"] for each in found["sweep"]["results"]] == pytest.approx([15, 7.5, 5])
    assert len(built) == 1


def test_a_sweep_may_change_the_structure(shell):
    found = evaluate(shell, PAIR, "--sweep needed=1:2:1 --set rate=0.01 --json").json
    assert [each["mttf"] for each in found["sweep"]["results"]] == pytest.approx([150, 50])
    assert "500.00" in evaluate(shell, PAIR, "--sweep needed=1:2:1").out


def test_the_other_measures_outlast_the_limit_on_fussell_vesely(shell, monkeypatch):
    monkeypatch.setattr(limits, "FUSSELL_VESELY_STEPS", 0)
    outcome = evaluate(shell, BRIDGE, "--importance --json")
    assert outcome.json["importance"]["e"]["fussell_vesely"] == [None]
    assert outcome.json["importance"]["e"]["birnbaum"] == pytest.approx([0.0162])
    assert "Fussell-Vesely" in outcome.err


def test_a_lower_bound_says_so(shell):
    model = 'top = "all"\nblocks.all = { at_least = 10, of = ["c0"'
    model += "".join(f', "c{i}"' for i in range(1, 13)) + "] }\n"
    life = 'life = { distribution = "exponential", rate = 0.01 }'
    model += "".join(f"components.c{i} = {{ {life}, renew_every = {9 + i} }}\n" for i in range(13))
    outcome = evaluate(shell, model, "--at 30 --json")
    assert outcome.json["error"] > 0
    assert "From t = 9 on, P(t) is a lower bound" in outcome.err
    assert "(MTTF) is at least" in evaluate(shell, model, "--at 30").out


def test_top_picks_another_system(shell):
    assert evaluate(shell, PAIR, "--top a --json").json["mttf"] == pytest.approx(1000)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--method guess", "'guess' is not offered"),
        ("--at -1", "not an age"),
        ("--between 5,1", "the earlier first"),
        ("--between 5", "two times"),
        ("--sweep rate=1:2", "FROM:TO:STEP"),
        ("--sweep rate=1:nan:1", "FROM:TO:STEP"),
        ("--sweep rate=2:1:1", "never gets"),
        ("--sweep rate=1:2:0", "never gets"),
        ("--sweep rate=1:1e300:1e-300", "more than 201"),
        ("--sweep rat=1:2:1", "The nearest is 'rate'"),
        ("--sweep rate=-1:1:1", "at rate = -1"),
        ("--sweep rate=1:2:1 --sweep needed=1:2:1", "one parameter"),
        ("--plot curves.txt", ".png"),
        ("--plot a.png --diagram a.png", "its own file"),
    ],
)
def test_a_bad_option_is_refused(shell, options, says):
    outcome = evaluate(shell, PAIR, options, status=2)
    assert says in outcome.err
    assert not outcome.out


def test_pictures_are_saved(shell):
    evaluate(shell, PAIR + "    components.a.renew_every = 500", "--plot p.svg --diagram d.png")
    assert b"<svg" in (shell.folder / "p.svg").read_bytes()
    assert (shell.folder / "d.png").read_bytes().startswith(b"\x89PNG")


def test_fixed_probabilities_are_plotted_only_against_a_parameter(shell):
    assert "was not drawn" in evaluate(shell, BRIDGE, "--plot p.svg").err
    assert not (shell.folder / "p.svg").exists()
    evaluate(shell, BRIDGE, "--sweep p=0:1:0.5 --plot p.svg")
    assert (shell.folder / "p.svg").exists()


def test_fixed_probabilities_load_no_heavy_library(shell):
    script = (
        "import sys\nfrom relstore.cli.app import app\n"
        f"app(['evaluate', {shell.write('m.toml', BRIDGE)!r}, '--json'], standalone_mode=False)\n"
        "print({'scipy', 'babel', 'matplotlib', 'sqlalchemy', 'pandas'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines()[-1] == "set()"


def test_the_default_grid_keeps_clear_of_renewals(shell):
    part = '{ life = { distribution = "exponential", mean = 1000 }, renew_every = 100 }'
    shell.write(
        "m.toml", f'[components]\na = {part}\nb = {part}\n[blocks.s]\nparallel = ["a", "b"]'
    )
    found = shell.run("evaluate m.toml --json").json
    down = -math.expm1(-50 / 1000)
    assert found["hazard"][1:] == pytest.approx(
        [2e-3 * down / (1 + down)] * len(found["times"][1:])
    )


def test_availability_counts_no_time_below_age_zero(shell):
    shell.write(
        "m.toml",
        """
        top = "a"
        [components.a]
        life = { distribution = "normal", mu = 10, sigma = 20 }
        repair = { distribution = "exponential", mean = 1 }
        """,
    )
    up = 10 * NormalDist().cdf(0.5) + 20 * NormalDist().pdf(0.5)
    assert shell.run("evaluate m.toml --json").json["availability"] == pytest.approx(up / (up + 1))


def test_a_count_past_pythons_limit_on_digits_is_printed_and_the_limit_is_kept(shell, request):
    usual, pairs = sys.get_int_max_str_digits(), range(2200)
    paths = str(2 ** len(pairs))  # 663 digits
    model = f'top = "all"\nblocks.all.series = {[f"p{n}" for n in pairs]}\n'
    for n in pairs:
        model += f'blocks.p{n}.parallel = ["a{n}", "b{n}"]\n'
        for name in (f"a{n}", f"b{n}"):
            model += f'components.{name}.life = {{ distribution = "fixed", reliability = 0.9 }}\n'
    request.addfinalizer(lambda: sys.set_int_max_str_digits(usual))
    sys.set_int_max_str_digits(640)
    assert paths in evaluate(shell, model, "--paths").out.replace(",", "")
    assert sys.get_int_max_str_digits() == 640
    refused = evaluate(shell, f"parameters.k = {paths}\n{model}", status=2)
    assert "not valid TOML" in refused.err
