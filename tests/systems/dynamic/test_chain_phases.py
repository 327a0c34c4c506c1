"""Chains with fitted phases against quadrature: the true error must lie within the estimate."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad, tanhsinh

from relstore.life import model
from relstore.systems.dynamic.chain import Chain
from relstore.systems.dynamic.chain_matrix import TooLarge
from relstore.systems.dynamic.states import explore
from relstore.systems.model import Component, Gate, Load, System


def weibull(shape):
    return model("weibull", shape=shape, scale=1000), stats.weibull_min(shape, scale=1000)


def lognormal(sigma, median=1000):
    ours = model("lognormal", mu=math.log(median), sigma=sigma)
    return ours, stats.lognorm(sigma, scale=median)


LIVES = {f"weibull {shape}": weibull(shape) for shape in (0.5, 0.8, 1.5, 2.5, 3.5, 5)} | {
    "lognormal 0.4": lognormal(0.4),
    "lognormal 1.5": lognormal(1.5),
    "gamma": (model("gamma", shape=2.5, scale=400), stats.gamma(2.5, scale=400)),
    "loglogistic": (model("loglogistic", shape=3, scale=1000), stats.fisk(3, scale=1000)),
}


def chain_of(kind, components, loads=()):
    nodes = {"top": Gate(kind, tuple(components))}
    system = System("test", "top", components, nodes, loads=loads)
    return Chain(system, explore(system, causes=True, most=10_000))


def cold_pair(life):
    return chain_of("standby", {"a": Component(life), "b": Component(life, dormancy=0)})


def sharing_pair(life):
    loads = (Load("a", 3, "b", True), Load("b", 3, "a", True))
    return chain_of("and", dict.fromkeys("ab", Component(life)), loads)


def over_first_failure(law, times, rest):
    """The integral of rest(s, t) over the distribution of a failure at s, up to each time t."""
    with np.errstate(all="ignore"):
        return tanhsinh(
            lambda u, t: rest(law.ppf(u), t), 0, law.cdf(times), args=(times,), rtol=1e-9
        ).integral


def assert_honest(chain, times, failed, surviving):
    curves = chain.curves(times)
    assert curves.error <= 0.01
    assert curves.unreliability[times == 0].sum() == 0
    ours = curves.unreliability[times > 0]
    warned = any("the unreliability" in warning for warning in curves.warnings)
    least = 1e-5 * failed[-1] * warned
    assert (np.abs(ours - failed) <= curves.error * np.maximum(failed, least)).all()
    gaps = np.abs(curves.reliability[times > 0] - surviving)
    assert (gaps <= curves.error * np.maximum(surviving, chain.least_reliability)).all()


GRIDS = {"two times": np.array([1000.0, 2000]), "from 0": np.linspace(0, 3000, 51)}


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("name", LIVES)
def test_cold_standby_is_a_convolution(name, grid):
    (life, law), times = LIVES[name], GRIDS[grid]
    later = times[times > 0]
    failed = over_first_failure(law, later, lambda s, t: law.cdf(t - s))
    surviving = law.sf(later) + over_first_failure(law, later, lambda s, t: law.sf(t - s))
    assert_honest(cold_pair(life), times, failed, surviving)


@pytest.mark.parametrize("name", LIVES)
def test_load_sharing_speeds_up_the_survivors_clock(name):
    (life, law), times = LIVES[name], np.array([300.0, 700, 1100])
    failed = 2 * over_first_failure(law, times, lambda s, t: law.cdf(3 * t - 2 * s) - law.cdf(s))
    second = 2 * over_first_failure(law, times, lambda s, t: law.sf(3 * t - 2 * s))
    chain = sharing_pair(life)
    assert_honest(chain, times, failed, law.sf(times) ** 2 + second)
    # The first failure, and a third of the gap between the two lives.
    first = quad(lambda u: 2 * (1 - u) * law.ppf(u), 0, 1)[0]
    mttf, error = chain.mttf()
    assert error <= 0.005
    assert mttf == pytest.approx(first + (2 * law.mean() - 2 * first) / 3, rel=error)


def inverted(transform, time):
    """Abate and Whitt's Euler inversion of a Laplace transform."""
    k = np.arange(36)
    terms = (-1.0) ** k * transform((16 + 2j * np.pi * k) / (2 * time)).real
    terms[0] /= 2
    return np.exp(8) / time * np.cumsum(terms)[-12:] @ stats.binom.pmf(np.arange(12), 11, 0.5)


@pytest.mark.parametrize(
    ("shape", "sigma", "median"), [(0.5, 1.0, 5), (1, 0.3, 200), (1.5, 0.6, 10), (2.5, 0.8, 30)]
)
def test_repaired_cold_standby_is_a_renewal_process(shape, sigma, median):
    """It fails when a unit's life is shorter than the other's repair."""
    (life, law), (repair, mending) = weibull(shape), lognormal(sigma, median)
    chain = chain_of("standby", dict.fromkeys("ab", Component(life, repair, dormancy=0)))
    logs, step = np.linspace(-45, 15, 12_001, retstep=True)
    ages = np.exp(logs)
    mass = law.pdf(ages) * ages * step
    short = mass * mending.sf(ages)
    expected = law.mean() * (1 + 1 / short.sum())
    mttf, error = chain.mttf()
    assert mttf == pytest.approx(expected, rel=error)

    def failed_by(s):
        decay = np.exp(-np.outer(s, ages))
        return (decay @ mass) * (decay @ short) / (1 - decay @ (mass - short)) / s

    times = np.array([1000, 5000, expected])
    failed = np.array([inverted(failed_by, time) for time in times])
    assert_honest(chain, times, failed, 1 - failed)


def test_density_and_causes_of_competing_lives():
    (early, first), (late, second) = weibull(0.7), weibull(3)
    times = np.linspace(50, 1200, 24)
    curves = chain_of("or", {"a": Component(early), "b": Component(late)}).curves(times)
    density = first.pdf(times) * second.sf(times) + second.pdf(times) * first.sf(times)
    assert curves.density == pytest.approx(density, rel=0.005)
    for cause, own, other in (("a", first, second), ("b", second, first)):
        expected = over_first_failure(own, times, lambda s, _, other=other: other.sf(s))
        assert curves.causes[cause] == pytest.approx(expected, rel=curves.error)
    assert sum(curves.causes.values()) == pytest.approx(curves.unreliability, rel=1e-14)


def test_a_cold_spare_keeps_no_phase_while_it_waits():
    chain = cold_pair(weibull(1.5)[0])
    chain.curves([1000])
    assert chain.size == chain.phases["a"] + chain.phases["b"]


def test_values_too_small_to_fit_are_named():
    late = cold_pair(weibull(2.5)[0]).curves([1000, 8000])
    assert [w[:32] for w in late.warnings] == ["From time 8000, the reliability "]
    early = cold_pair(lognormal(0.3)[0]).curves([1, 2000])
    assert [w[:31] for w in early.warnings] == ["Up to time 1, the unreliability"]


def test_time_zero_alone():
    curves = cold_pair(weibull(1.5)[0]).curves([0])
    assert (curves.reliability[0], curves.unreliability[0]) == (1, 0)


def test_too_many_phases_are_refused():
    with pytest.raises(TooLarge, match="400,000"):
        chain_of("and", dict.fromkeys("abcdefg", Component(weibull(2)[0]))).curves([1000])


def test_a_life_too_narrow_for_phases_is_refused():
    with pytest.raises(TooLarge, match="No phases fit"):
        cold_pair(weibull(20)[0]).curves([2000])


def test_a_life_that_cannot_end_within_the_horizon():
    parts = {"a": Component(lognormal(0.3)[0]), "b": Component(weibull(0.5)[0])}
    curves = chain_of("or", parts).curves([1e-3])
    assert curves.unreliability == pytest.approx([-math.expm1(-1e-3)], rel=curves.error)
    assert curves.causes["a"][0] == 0
