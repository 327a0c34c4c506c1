"""An independent likelihood, profiled by brute force, and awkward samples to try it on.

Here a life is `z = b * (log t - centre) + a`, and nothing uses a derivative.
"""

import numpy as np
from scipy import special

from relstore.life import LifeData

GOLDEN = (5**0.5 - 1) / 2


def golden_maximum(function, low, high, steps=60):
    """Where each of many single-peaked functions is highest, and its value there."""
    x, y = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    fx, fy = function(x), function(y)
    for _ in range(steps):
        left = fx >= fy
        low, high = np.where(left, low, x), np.where(left, y, high)
        new = np.where(left, high - GOLDEN * (high - low), low + GOLDEN * (high - low))
        value = function(new)
        x, y = np.where(left, new, y), np.where(left, x, new)
        fx, fy = np.where(left, value, fy), np.where(left, fx, value)
    return x, fx


class BruteForce:
    def __init__(self, data, distribution):
        self.data = data
        self.normal = distribution == "lognormal"
        self.centre = np.log(data.time[data.time > data.entry].max())

    def cumulative(self, z):
        return -special.log_ndtr(-z) if self.normal else np.exp(z)

    def standard_quantile(self, p):
        return special.ndtri(p) if self.normal else np.log(-np.log(1 - p))

    def log_standard_mean(self, b):
        return 0.5 / b**2 if self.normal else special.gammaln(1 + 1 / b)

    @np.errstate(all="ignore")
    def loglik(self, a, b):
        data = self.data
        a, b = np.asarray(a)[..., None], np.asarray(b)[..., None]
        ages = data.entry, data.time, data.time_upper
        z_entry, z, z_upper = (a + b * (np.log(t) - self.centre) for t in ages)
        total = self.cumulative(z)
        log_hazard = total - z * z / 2 - np.log(2 * np.pi) / 2 if self.normal else z
        exact = log_hazard + np.log(b / data.time)
        interval = np.log(-np.expm1(total - self.cumulative(z_upper)))
        interval = np.where(np.isinf(total), 0, interval)
        failure = np.where(np.isnan(data.time_upper), exact, interval)
        survived = np.where(data.time > data.entry, total - self.cumulative(z_entry), 0)
        value = (data.count * (np.where(data.failed, failure, 0) - survived)).sum(axis=-1)
        return np.where(np.isnan(value), -np.inf, value)

    def coordinates(self, parameters):
        if self.normal:
            location, b = parameters["mu"], 1 / parameters["sigma"]
        else:
            location, b = np.log(parameters["scale"]), parameters["shape"]
        return b * (self.centre - location), b

    def profile(self, b):
        grid = np.arange(-8, 13.0, 0.5)
        start = grid[self.loglik(np.sinh(grid)[:, None], b).argmax(axis=0)]
        return golden_maximum(lambda x: self.loglik(np.sinh(x), b), start - 0.5, start + 0.5, 42)[1]

    def best_along(self, a_of_b, flattest=1e-8):
        """The highest log-likelihood on the curve where a quantity keeps one value."""

        def height(log_b):
            return self.loglik(a_of_b(np.exp(log_b)), np.exp(log_b))

        grid = np.linspace(np.log(flattest), np.log(1e9), 1200)
        values = height(grid)
        # The curve can cross a bent ridge twice, and the grid may flatter the lower crossing.
        padded = np.pad(values, 1, constant_values=-np.inf)
        peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
        best = peaks[np.argsort(values[peaks])[-3:]]
        grid = np.tile(grid, (len(best), 1))
        for _ in range(4):
            ends = np.clip(best[:, None] + [-1, 1], 0, grid.shape[1] - 1)
            grid = np.linspace(*np.take_along_axis(grid, ends, axis=1).T, 61, axis=1)
            values = height(grid)
            best = values.argmax(axis=1)
        return values.max()

    def best_with_cumulative_hazard(self, age, total):
        z = -special.ndtri_exp(-total) if self.normal else np.log(total)
        return self.best_along(lambda b: z - b * (np.log(age) - self.centre))

    def best_with_quantile(self, p, age):
        return self.best_with_cumulative_hazard(age, -np.log(1 - p))

    def best_with_mttf(self, mttf):
        return self.best_along(
            lambda b: b * (self.centre - np.log(mttf) + self.log_standard_mean(b)), 1e-4
        )


def awkward_sample(rng):
    """A few rows with ties, late entry, spells of no length and intervals, in any mix."""
    n = rng.integers(1, 9)
    if rng.random() < 0.5:
        ages = rng.integers(1, rng.choice([4, 7, 30]), (n, 3)).astype(float)
    else:
        ages = np.exp(rng.normal(0, rng.choice([0.2, 1, 2.5]), (n, 3))).round(2) + 0.01
    entry, time, upper = np.sort(ages, axis=1).T
    failed = rng.random(n) < rng.choice([0.3, 0.6, 1])
    entry = np.where(rng.random(n) < rng.choice([0, 0.5, 1, 1]), entry, 0)
    interval = failed & (rng.random(n) < rng.choice([0, 0, 0.5, 1]))
    time = np.where(interval & (rng.random(n) < rng.choice([0, 0.5, 1])), entry, time)
    count = rng.choice([1, 1, 2, 20], n) if rng.random() < 0.3 else None
    upper = np.where(interval, upper, np.nan)
    return LifeData(time, failed, entry=entry, count=count, time_upper=upper)


def check_estimate(found):
    """An estimate is the top of the profile; without one, no peak rises above the ends."""
    data = found.data
    if not data.failures or not data.exposure:
        assert found.reason_code == ("no_exposure" if data.failures else "no_failures")
        return
    brute = BruteForce(data, found.distribution)
    profile = brute.profile(np.geomspace(2e-3, 3e3, 60))
    noise = 1e-6 * max(1, data.failures)
    if found.status == "ok":
        a, b = brute.coordinates(found.parameters)
        assert abs(brute.loglik(a, b) - found.loglik) < noise
        assert profile.max() < found.loglik + noise
        assert (brute.profile(np.array([b / 3, b * 3])) < found.loglik).all()
    elif found.reason_code == "out_of_range":
        assert profile.argmax() < 12
    else:
        end = profile[0] if found.reason_code == "falling_hazard" else profile[-1]
        assert profile.max() < end + noise


def check_bounds(found, confidence=0.9):
    """A bound lies on the cut of its own profile; where it is missing, that never falls so far."""
    brute = BruteForce(found.data, found.distribution)
    cut = found.loglik - special.chdtri(1, 1 - confidence) / 2
    oldest = found.data.oldest_age

    def check(best_with, estimate, bounds, unit=1.0):
        assert bounds[0] <= estimate <= bounds[1]
        for bound, far in zip(bounds, (1e-30 * unit, 1e30 * unit), strict=True):
            if bound == estimate:
                continue
            if 1e-30 * unit < bound < 1e30 * unit:
                assert best_with(bound * (1 + 1e-6 * np.sign(bound - estimate))) < cut + 1e-5
                assert best_with(bound * (1 - 1e-6 * np.sign(bound - estimate))) > cut - 1e-5
            elif min(estimate, bound) < far < max(estimate, bound):
                assert best_with(far) > cut - 1e-3

    for age in oldest * np.array([0.3, 1, 1.5]):
        bounds = found.cumulative_hazard_bounds(age, confidence)
        estimate = found.model.cumulative_hazard(age)
        if bounds[1] > 1e3:
            # So large an H leaves the plain likelihood too few digits to test the bound itself.
            assert estimate > 1e3 or brute.best_with_cumulative_hazard(age, 1e3) > cut - 1e-3
            bounds = (bounds[0], estimate)
        if estimate < 1e3:
            check(lambda h, age=age: brute.best_with_cumulative_hazard(age, h), estimate, bounds)
    check(brute.best_with_mttf, found.model.mean, found.mttf_bounds(confidence), oldest)
    b10 = found.quantile_bounds(0.1, confidence)
    check(lambda t: brute.best_with_quantile(0.1, t), found.model.quantile(0.1), b10, oldest)

    named = found.parameter_bounds(confidence)
    steepness = brute.coordinates(found.parameters)[1]
    with np.errstate(all="ignore"):
        if brute.normal:
            share, typical, steep = 0.5, np.exp(named["mu"]), np.divide(1, named["sigma"])[::-1]
        else:
            share, typical, steep = -np.expm1(-1), named["scale"], named["shape"]
    check(
        lambda t: brute.best_with_quantile(share, t), found.model.quantile(share), typical, oldest
    )
    assert steep[0] < steepness < steep[1]
    for bound, far in zip(steep, (0.02, 1e3), strict=True):
        if 0 < bound < np.inf:
            assert abs(brute.profile(np.array([bound]))[0] - cut) < 1e-5 * found.failures
        else:
            assert brute.profile(np.array([far]))[0] > cut - 1e-3
