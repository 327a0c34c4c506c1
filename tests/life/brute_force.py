"""An independent likelihood, profiled by brute force, and awkward samples to try it on.

Here a life is `z = b * (log t - centre) + a`, and nothing uses a derivative. The normal takes
`t / oldest - 1` for `log t - centre`. The gamma has the shape b, and `z = b * log(t / scale)`.
"""

import numpy as np
from scipy import special

from relstore.life import DISTRIBUTIONS, LifeData

SHAPED = [name for name in DISTRIBUTIONS if name != "exponential"]
GOLDEN = (5**0.5 - 1) / 2
LAGUERRE = special.roots_laguerre(12)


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


def gamma_cumulative(z, k):
    x = np.exp(z / k)
    k = np.broadcast_to(k, x.shape)
    power = z - np.where(k < 1e-8, -np.euler_gamma * k, special.gammaln(1 + k))
    failed = np.where(z / k < -40, np.exp(power), special.gammainc(k, x))
    left = np.where(z / k < -40, -np.expm1(power), 1 - failed)
    late = (left < 1e-3) & (z / k >= -40)
    left[late] = special.gammaincc(k[late], x[late])
    total = np.where(failed < 0.5, -np.log1p(-failed), -np.log(left))
    if (far := (left < 1e-280) & (x > k)).any():
        # Gauss-Laguerre quadrature of the tail, in units of its own rate of decay.
        k, x = k[far], x[far]
        nodes, weights = LAGUERRE
        s = nodes / (x - k + 1)[:, None]
        tail = np.exp((k - 1)[:, None] * (np.log1p(s) - s)) @ weights / (x - k + 1)
        total[far] = np.where(
            x < 1e7, x - k * np.log(x) + special.gammaln(k) - np.log(tail), np.inf
        )
    return total


class BruteForce:
    def __init__(self, data, distribution):
        self.data, self.distribution = data, distribution
        self.normal = distribution in ("lognormal", "normal")
        self.linear = distribution == "normal"
        self.oldest = data.time[data.time > data.entry].max()
        self.centre = np.log(self.oldest)

    def position(self, t):
        return t / self.oldest - 1 if self.linear else np.log(t) - self.centre

    def cumulative(self, z, b):
        if self.distribution == "gamma":
            return gamma_cumulative(z, b)
        if self.distribution == "loglogistic":
            return np.logaddexp(0, z)
        return -special.log_ndtr(-z) if self.normal else np.exp(z)

    def log_hazard(self, z, b, total):
        if self.distribution == "gamma":
            return total + z - np.exp(z / b) - special.gammaln(1 + b)
        if self.distribution == "loglogistic":
            return -np.logaddexp(0, -z)
        return total - z * z / 2 - np.log(2 * np.pi) / 2 if self.normal else z

    @np.errstate(all="ignore")
    def standard_value(self, total, b):
        """The z at which the cumulative hazard is `total`."""
        if self.distribution == "gamma":
            failed = -np.expm1(-total)
            power = np.log(failed) + special.gammaln(1 + b)
            x = (
                special.gammaincinv(b, failed)
                if total < 1
                else special.gammainccinv(b, np.exp(-total))
            )
            return np.where(power / b < -40, power, b * np.log(x))
        if self.distribution == "loglogistic":
            return total + np.log(-np.expm1(-total))
        return -special.ndtri_exp(-total) if self.normal else np.log(total)

    @np.errstate(all="ignore")
    def log_standard_mean(self, b):
        if self.distribution == "gamma":
            return np.log(b)
        if self.distribution == "loglogistic":
            return np.where(b > 1, special.gammaln(1 + 1 / b) + special.gammaln(1 - 1 / b), np.nan)
        if self.linear:
            return 0
        return 0.5 / b**2 if self.normal else special.gammaln(1 + 1 / b)

    @np.errstate(all="ignore")
    def loglik(self, a, b):
        data = self.data
        a, b = np.asarray(a)[..., None], np.asarray(b)[..., None]
        ages = data.entry, data.time, data.time_upper
        z_entry, z, z_upper = (np.where(t == 0, -np.inf, a + b * self.position(t)) for t in ages)
        total = self.cumulative(z, b)
        unit = self.oldest if self.linear else data.time
        exact = self.log_hazard(z, b, total) + np.log(b / unit)
        interval = np.log(-np.expm1(total - self.cumulative(z_upper, b)))
        interval = np.where(np.isinf(total), 0, interval)
        failure = np.where(np.isnan(data.time_upper), exact, interval)
        survived = np.where(data.time > data.entry, total - self.cumulative(z_entry, b), 0)
        value = (data.count * (np.where(data.failed, failure, 0) - survived)).sum(axis=-1)
        return np.where(np.isnan(value) | (value == np.inf), -np.inf, value)

    def coordinates(self, parameters):
        if self.linear:
            mu, sigma = parameters["mu"], parameters["sigma"]
            return (self.oldest - mu) / sigma, self.oldest / sigma
        if self.normal:
            location, b = parameters["mu"], 1 / parameters["sigma"]
        else:
            location, b = np.log(parameters["scale"]), parameters["shape"]
        return b * (self.centre - location), b

    def profile(self, b):
        def height(x):
            a = np.sinh(x)
            if self.distribution == "gamma":
                a = b * (np.log1p(b) + a / np.sqrt(1 + b))
            return self.loglik(a, b)

        step = 0.1 if self.distribution == "loglogistic" else 0.5
        grid = np.arange(-10, 13.0, step)
        start = grid[height(grid[:, None]).argmax(axis=0)]
        return golden_maximum(height, start - step, start + step, 42)[1]

    def best_along(self, a_of_b, flattest=1e-8):
        """The highest log-likelihood on the curve where a quantity keeps one value."""

        def height(log_b):
            return self.loglik(a_of_b(np.exp(log_b)), np.exp(log_b))

        steepest, points = (1e6, 400) if self.distribution == "gamma" else (1e9, 1200)
        grid = np.linspace(np.log(flattest), np.log(steepest), points)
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
        return self.best_along(lambda b: self.standard_value(total, b) - b * self.position(age))

    def best_with_scale(self, scale):
        return self.best_along(lambda b: -b * self.position(scale))

    def best_with_quantile(self, p, age):
        return self.best_with_cumulative_hazard(age, -np.log(1 - p))

    def best_with_mttf(self, mttf):
        flattest = {"loglogistic": 1 + 1e-12, "gamma": 1e-40}.get(self.distribution, 1e-4)
        return self.best_along(
            lambda b: b * (self.log_standard_mean(b) - self.position(mttf)),
            flattest,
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
    elif found.distribution == "loglogistic" and found.reason_code == "falling_hazard":
        # Its limit, a hazard c / t, lies at an infinite level.
        worn = golden_maximum(lambda x: brute.loglik(40 + 30 * np.exp(x), np.exp(x)), -20, 12)[1]
        assert profile.max() < max(worn, profile[0]) + noise
    else:
        end = profile[0] if found.reason_code == "falling_hazard" else profile[-1]
        assert profile.max() < end + noise


def check_bounds(found, confidence=0.9):
    """A bound lies on the cut of its own profile; where it is missing, that never falls so far."""
    brute = BruteForce(found.data, found.distribution)
    cut = found.loglik - special.chdtri(1, 1 - confidence) / 2
    oldest = found.data.oldest_age

    def check(best_with, estimate, bounds, unit=None):
        assert bounds[0] <= estimate <= bounds[1]
        limits = np.array([-1e3, 1e3] if brute.linear and unit else [1e-30, 1e30]) * (unit or 1)
        for bound, far, side in zip(bounds, limits, (-1, 1), strict=True):
            if bound == estimate:
                continue
            if limits[0] < bound < limits[1]:
                assert best_with(bound + 1e-6 * side * abs(bound)) < cut + 1e-5
                assert best_with(bound - 1e-6 * side * abs(bound)) > cut - 1e-5
            elif min(estimate, bound) < far < max(estimate, bound):
                assert best_with(far) > cut - 1e-3

    most = 12 if found.distribution == "gamma" else 1e3
    for age in oldest * np.array([0.3, 1, 1.5]):
        bounds = found.cumulative_hazard_bounds(age, confidence)
        estimate = found.model.cumulative_hazard(age)
        if bounds[1] > most:
            # So large an H leaves the plain likelihood too few digits to test the bound itself.
            assert estimate > most or brute.best_with_cumulative_hazard(age, most) > cut - 1e-3
            bounds = (bounds[0], estimate)
        if estimate < most:
            check(lambda h, age=age: brute.best_with_cumulative_hazard(age, h), estimate, bounds)
    mttf = found.mttf_bounds(confidence)
    if found.distribution == "loglogistic" and found.parameter_bounds(confidence)["shape"][0] < 1:
        assert mttf[1] == np.inf
        # Too near a shape of 1 for the grid to follow the curve of so large a mean.
        check(
            brute.best_with_mttf,
            top := min(found.model.mean, max(mttf[0], 1e3 * oldest)),
            (mttf[0], top),
            oldest,
        )
    else:
        check(brute.best_with_mttf, found.model.mean, mttf, oldest)
    b10 = found.quantile_bounds(0.1, confidence)
    check(lambda t: brute.best_with_quantile(0.1, t), found.model.quantile(0.1), b10, oldest)

    named = found.parameter_bounds(confidence)
    steepness = brute.coordinates(found.parameters)[1]
    with np.errstate(all="ignore"):
        if brute.linear:
            typical, steep = named["mu"], np.divide(brute.oldest, named["sigma"])[::-1]
        elif brute.normal:
            typical, steep = np.exp(named["mu"]), np.divide(1, named["sigma"])[::-1]
        else:
            typical, steep = named["scale"], named["shape"]
    scale = found.model.quantile(0.5) if brute.normal else found.parameters["scale"]
    check(brute.best_with_scale, scale, typical, oldest)
    assert steep[0] < steepness < steep[1]
    for bound, far in zip(steep, (0.02, 1e3), strict=True):
        if 0 < bound < np.inf:
            assert abs(brute.profile(np.array([bound]))[0] - cut) < 1e-5 * found.failures
        else:
            assert brute.profile(np.array([far]))[0] > cut - 1e-3
