"""A model's bounds against closed forms, and against rates drawn from their gammas."""

import numpy as np
import pytest
from scipy.stats import gamma

from relstore.etl.analysis.estimating.binding import Source
from relstore.etl.analysis.estimating.estimates import steady
from relstore.etl.analysis.estimating.lives import Steady
from relstore.etl.analysis.estimating.series import Series
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.life.prior import GammaRate
from relstore.store.records import Node
from relstore.systems.readers import parse_model
from relstore.systems.solve import static_reading
from relstore.systems.structure import Structure

SERIES = 'top = { series = ["a", "b", "c"] }'
# Each model's blocks, and its P(t) as a sum of weight * exp(-t * the sum of the named rates).
MODELS = {
    "series": (SERIES, {"abc": 1}),
    "parallel": (
        'top = { parallel = ["a", "b", "c"] }',
        {"a": 1, "b": 1, "c": 1, "ab": -1, "ac": -1, "bc": -1, "abc": 1},
    ),
    "two of three": (
        'top = { at_least = 2, of = ["a", "b", "c"] }',
        {"ab": 1, "ac": 1, "bc": 1, "abc": -2},
    ),
    "pair in series": (
        'top = { series = ["pair", "c"] }\npair = { parallel = ["a", "b"] }',
        {"ac": 1, "bc": 1, "abc": -1},
    ),
}
MEANS = np.array([2500.0, 4000.0, 28_000.0])


def life_of(blocks, lives, confidence=0.9):
    parts = "".join(f'{x} = {{ life = {{ subsystem = "{x}" }} }}\n' for x in "abc")
    system = parse_model(f'top = "top"\n[components]\n{parts}[blocks]\n{blocks}', "model.toml")
    sources = [
        Source(Node(key, 1, name, None, "repair", None, None), life, None)
        for key, (name, life) in enumerate(zip("abc", lives, strict=True))
    ]
    return SystemLife(system, Structure(static_reading(system)), sources, None, confidence)


def believed(failures):
    """Lives, and many draws of their rates."""
    lives = [Steady.believed(GammaRate(failures, failures * mean), 0.9) for mean in MEANS]
    draws = np.random.default_rng(1).gamma(failures, 1 / failures, (3, 400_000))
    return lives, dict(zip("abc", draws / MEANS[:, None], strict=True))


@pytest.mark.parametrize("confidence", [0.8, 0.9, 0.99])
@pytest.mark.parametrize("counts", [(1, 1, 1), (1, 2, 7), (40, 90, 300)])
def test_counts_in_series_have_the_bound_of_their_sum(counts, confidence):
    lives = [steady(1e4, count, confidence) for count in counts]
    least, most = gamma.ppf(
        [(1 - confidence) / 2, (1 + confidence) / 2], sum(counts) + np.arange(2)
    )
    for life in (life_of(SERIES, lives, confidence), Series(lives, None, confidence)):
        lower, upper = life.mttf_bounds()
        assert upper == pytest.approx(1e4 / least, rel=1e-3)
        assert lower <= 1e4 / most
        assert life.cumulative_hazard_bounds(np.array([1e3]))[0] == pytest.approx(least / 10, 1e-3)


@pytest.mark.parametrize("failures", [1, 3, 30])
@pytest.mark.parametrize("name", MODELS)
def test_the_bounds_leave_out_about_a_twentieth_on_each_side(name, failures):
    blocks, terms = MODELS[name]
    lives, rates = believed(failures)
    life = life_of(blocks, lives)
    sums = [(weight, sum(rates[x] for x in names)) for names, weight in terms.items()]
    means = sum(weight / rate for weight, rate in sums)
    lower, upper = life.mttf_bounds()
    tails = [np.mean(means < lower), np.mean(means > upper)]
    for age in life.mttf() * np.array([0.01, 0.3, 1, 3]):
        hazards = -np.log(sum(weight * np.exp(-rate * age) for weight, rate in sums))
        least, most = life.cumulative_hazard_bounds(np.array([age]))
        tails += [np.mean(hazards > most), np.mean(hazards < least)]
    # The pessimistic side, which comes first, may err towards safety.
    assert 0.015 < min(tails[::2]) <= max(tails[::2]) < 0.06
    assert 0.035 < min(tails[1::2]) <= max(tails[1::2]) < 0.06


@pytest.mark.parametrize("failures", [1, 3, 30])
def test_a_cold_spare_in_series_has_bounds_of_its_mean_life(failures):
    lives, rates = believed(failures)
    life = life_of('top = { series = ["pair", "c"] }\npair = { standby = ["a", "b"] }', lives)
    a, b, c = rates.values()
    means = (1 + a / (b + c)) / (a + c)
    lower, upper = life.mttf_bounds()
    assert [np.mean(means < lower), np.mean(means > upper)] == pytest.approx([0.05] * 2, abs=0.01)


def test_a_series_model_of_data_sheets_is_no_surer_than_none(depot, tmp_path):
    depot.buses("A", unit="h")
    depot.load("subsystems", "type,subsystem,mtbf\nBus,a,8000\nBus,b,2500\nBus,c,28571")
    query = "select * from v_curves where subsystem is null and age = 1000"
    depot.analyze()
    plain, point = depot.indicator(), depot.row(query)
    parts = "".join(f'{x} = {{ life = {{ subsystem = "{x}" }} }}\n' for x in "abc")
    (tmp_path / "line.toml").write_text(f"[components]\n{parts}[blocks]\n{SERIES}")
    depot.run("model attach line.toml --type bus")
    depot.analyze()
    assert depot.indicator()["model"] == "system"
    assert depot.indicator()["mttf_lower"] <= plain["mttf_lower"]
    assert depot.indicator()["mttf_upper"] == pytest.approx(plain["mttf_upper"], rel=1e-3)
    assert depot.row(query)["lower"] <= point["lower"]
    assert depot.row(query)["upper"] == pytest.approx(point["upper"], rel=1e-4)
