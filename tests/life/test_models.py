import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from relstore.errors import RelstoreError
from relstore.life import model

PAIRS = [
    (model("exponential", mean=40), stats.expon(scale=40)),
    (model("weibull", shape=2.5, scale=40), stats.weibull_min(2.5, scale=40)),
    (model("weibull", shape=0.4, scale=40), stats.weibull_min(0.4, scale=40)),
    (model("lognormal", mu=3, sigma=0.6), stats.lognorm(0.6, scale=np.exp(3))),
    (model("loglogistic", shape=1.5, scale=40), stats.fisk(1.5, scale=40)),
    (model("gamma", shape=0.02, scale=4), stats.gamma(0.02, scale=4)),
    (model("gamma", shape=3.5, scale=4), stats.gamma(3.5, scale=4)),
    (model("gamma", shape=30, scale=2), stats.gamma(30, scale=2)),
    (model("normal", mu=30, sigma=20), stats.norm(30, 20)),
]


@pytest.mark.parametrize(("ours", "peer"), PAIRS)
def test_functions_agree_with_scipy(ours, peer):
    t, p = np.array([[1e-4, 1], [40, 300]]), np.array([0, 1e-15, 0.1, 0.999, 1])
    assert_allclose(ours.reliability(t), peer.sf(t), rtol=1e-11)
    assert_allclose(ours.cumulative_hazard(t), -peer.logsf(t), rtol=1e-11)
    assert_allclose(ours.density(t), peer.pdf(t), rtol=1e-11)
    assert_allclose(ours.hazard(t), peer.pdf(t) / peer.sf(t), rtol=1e-11)
    assert_allclose(ours.quantile(p), peer.ppf(p), rtol=1e-11)
    assert ours.mean == pytest.approx(peer.mean(), rel=1e-12)


@pytest.mark.parametrize(
    ("life", "hazard"),
    [
        (model("exponential", mean=4), 0.25),
        (model("weibull", shape=1, scale=4), 0.25),
        (model("weibull", shape=2, scale=4), 0),
        (model("weibull", shape=0.5, scale=4), np.inf),
        (model("lognormal", mu=-1, sigma=2), 0),
        (model("loglogistic", shape=1, scale=4), 0.25),
        (model("loglogistic", shape=2, scale=4), 0),
        (model("gamma", shape=0.5, scale=4), np.inf),
        (model("gamma", shape=1, scale=4), 0.25),
        (model("gamma", shape=2, scale=4), 0),
    ],
)
def test_the_ends_of_life(life, hazard):
    assert (life.reliability(0), life.cumulative_hazard(0)) == (1, 0)
    assert life.hazard(0) == life.density(0) == pytest.approx(hazard)
    assert life.reliability(np.inf) == life.density(np.inf) == 0
    assert isinstance(life.hazard(3), float)


def test_hazards_last_where_reliability_underflows():
    assert model("weibull", shape=2, scale=1).hazard(100) == pytest.approx(200)
    # The asymptotic series of the normal tail, at z = 100.
    lognormal, z = model("lognormal", mu=0, sigma=0.01), 100
    series = 1 - z**-2 + 3 * z**-4 - 15 * z**-6
    assert lognormal.hazard(np.e) == pytest.approx(z / series / (0.01 * np.e), rel=1e-11)
    expected = z**2 / 2 + np.log(z * np.sqrt(2 * np.pi) / series)
    assert lognormal.cumulative_hazard(np.e) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("shape", [1, 7, 900, 20_000])
def test_gamma_tails_are_poisson_sums(shape):
    life, n = model("gamma", shape=shape, scale=1), np.arange(shape)
    for t in shape + np.sqrt(shape) * np.array([-0.9, 0, 3, 8.2, 21, 100, 1e4]):
        terms = n * np.log(t) - special.gammaln(n + 1)
        total = special.logsumexp(terms)
        assert life.cumulative_hazard(t) == pytest.approx(t - total, rel=1e-9)
        assert life.hazard(t) == pytest.approx(np.exp(terms[-1] - total), rel=1e-9)


def test_a_gamma_hazard_settles_at_one_over_the_scale():
    life = model("gamma", shape=3, scale=0.5)
    assert life.hazard([1e20, 1e300, np.inf]) == pytest.approx([2, 2, 2])
    assert life.cumulative_hazard(1e300) == pytest.approx(2e300)


@pytest.mark.parametrize("shape", [0.3, 1])
def test_a_loglogistic_of_shape_one_or_less_has_no_mean(shape):
    assert model("loglogistic", shape=shape, scale=4).mean == np.inf


def test_a_mean_beyond_floats_is_infinite():
    assert model("lognormal", mu=0, sigma=50).mean == np.inf
    assert model("weibull", shape=1e-3, scale=1).mean == np.inf


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: model("wiebull"), "Choose from"),
        (lambda: model("weibull", shape=2), "Give shape and scale"),
        (lambda: model("weibull", shape=0, scale=1), "above 0"),
        (lambda: model("lognormal", mu=np.nan, sigma=1), "finite"),
        (lambda: model("exponential", mean=None), "one number"),
        (lambda: model("exponential", mean=1).reliability([1, -2]), "-2"),
        (lambda: model("exponential", mean=1).quantile(10), "0.1 for B10"),
    ],
)
def test_bad_input_is_refused(call, says):
    with pytest.raises(RelstoreError, match=says):
        call()
