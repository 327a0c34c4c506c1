import math

import pytest

COSTS = "--planned-cost 1 --failure-cost 5"


def test_the_optimum_balances_the_hazard_against_the_cost(shell):
    found = shell.run(f"interval --shape 2 --scale 100 {COSTS} --json").json
    age = found["interval"]
    lived = 50 * math.sqrt(math.pi) * math.erf(age / 100)
    assert found["cost_rate"] == pytest.approx((5 - 4 * math.exp(-((age / 100) ** 2))) / lived)
    assert found["cost_rate"] == pytest.approx(4 * 2 * age / 100**2)
    assert found["saving"] == pytest.approx(1 - found["cost_rate"] * 10 * math.sqrt(math.pi))


@pytest.mark.parametrize(
    ("given", "why"),
    [
        (f"--shape 1 {COSTS}", "no wear-out"),
        (f"--shape 1.01 {COSTS}", "too slight"),
        ("--shape 3 --planned-cost 5 --failure-cost 5", "no less than a failure"),
    ],
)
def test_run_to_failure_is_said_plainly(shell, given, why):
    assert shell.run(f"interval --scale 100 {given} --json").json["interval"] is None
    said = shell.run(f"interval --scale 100 {given}").out
    assert said.startswith("Run to failure")
    assert why in said


@pytest.mark.parametrize("bad", ["--shape 0", "--scale -1", "--planned-cost nan", "--scale inf"])
def test_a_bad_value_is_named(shell, bad):
    assert bad in shell.run(f"interval --shape 2 --scale 100 {COSTS} {bad}", status=2).err
