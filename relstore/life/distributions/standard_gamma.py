"""The logarithm of a gamma variable, with full precision in both tails and at any shape.

With x the age in units of the scale and k the shape, the variable is `w = log(x / k)`.
SciPy's incomplete gamma functions serve wherever they neither underflow nor lose w to rounding.
"""

import math

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import StandardHazard

# From this shape on, two terms of Temme's expansion give 12 digits.
_LARGE = 1e4
# Below this log x, the share that has failed is a power of x to the last digit.
_TINY = -40.0
_FRACTION_TERMS = 14


def gamma_hazard(w: Floats, shape: Floats) -> StandardHazard:
    w, k = np.broadcast_arrays(w, shape)
    form, k = w.shape, k.ravel()
    # The cap keeps x finite. Beyond it h equals x, so the rest adds to log h.
    cap = 600.0 - np.log1p(k)
    w, beyond = np.minimum(w.ravel(), cap), np.maximum(w.ravel() - cap, 0.0)
    excess = k * np.expm1(w)
    # Long runs of rows share a shape.
    edge = np.ones(len(k) + 1, dtype=np.bool_)
    edge[1:-1] = k[1:] != k[:-1]
    (runs,) = edge.nonzero()
    peak = _log_peak(k[runs[:-1]]).repeat(runs[1:] - runs[:-1])
    log_density = peak - k * _exp_remainder(w)
    far = excess > 8 * np.sqrt(k) + 12
    log, reach = np.zeros((2, len(w)))
    for rows, method in ((~far & (k < _LARGE), _moderate), (~far & (k >= _LARGE), _large)):
        if rows.all():
            log, reach = method(w, k, log_density)
        elif rows.any():
            log[rows], reach[rows] = method(w[rows], k[rows], log_density[rows])
    hazard = np.exp(log)
    slope = hazard - excess
    bend = hazard * slope - k * np.exp(w)
    if far.any():
        # There h - excess cancels; Legendre's continued fraction gives the difference itself.
        a, d = k[far], excess[far]
        rest = np.zeros_like(d)
        for n in range(_FRACTION_TERMS, 1, -1):
            rest = n * (a - n) / (d + (2 * n + 1) + rest)
        first = (a - 1) / (d + 3 + rest)
        slope[far], bend[far] = 1 + first, first * (first - 1 - rest)
        log[far] = np.log(d + 1 + first)
        reach[far] = (log[far] - log_density[far]) / (d + 1 + first)
    return StandardHazard(*(part.reshape(form) for part in (log + beyond, slope, bend, reach)))


def gamma_quantile(p: Floats, shape: Floats) -> Floats:
    """The w by which the share `p` has failed."""
    log_x = (np.log(p) + _log_factorial(shape)) / shape
    # Wilson and Hilferty's cube root is exact to rounding where x / k is too near 1 to invert.
    cube_root = 3 * np.log1p(scipy.special.ndtri(p) / (3 * np.sqrt(shape)) - 1 / (9 * shape))
    inverse = np.log(scipy.special.gammaincinv(np.minimum(shape, 1e8), p) / shape)
    return np.where(log_x < _TINY, log_x - np.log(shape), np.where(shape > 1e8, cube_root, inverse))


def _moderate(w: Floats, k: Floats, log_density: Floats) -> tuple[Floats, Floats]:
    """log h and H / h."""
    log_x = w + np.log(k)
    x, total = np.exp(log_x), np.empty(len(w))
    tiny = log_x < _TINY
    # SciPy's lower function is much the faster below x = 1.1, but a small shape takes it near 1.
    lower = ~tiny & ((w < 0) | (x < 1.1)) & ((k > 0.05) | (k * log_x < -0.1))
    upper = ~tiny & ~lower
    total[lower] = -np.log1p(-scipy.special.gammainc(k[lower], x[lower]))
    total[upper] = -np.log(scipy.special.gammaincc(k[upper], x[upper]))
    if tiny.any():
        power = k[tiny] * log_x[tiny] - _log_factorial(k[tiny])
        total[tiny] = -np.where(power < -1, np.log1p(-np.exp(power)), np.log(-np.expm1(power)))
    log = log_density + total
    reach = total * np.exp(-log)
    if (lost := log < -600).any():
        reach[lost] = scipy.special.hyp1f1(1.0, k[lost] + 1, x[lost]) / k[lost]
    return log, reach


def _large(w: Floats, k: Floats, log_density: Floats) -> tuple[Floats, Floats]:
    """log h and H / h, by Temme's uniform expansion."""
    side = np.where(w < 0, -1.0, 1.0)
    eta, mu = side * np.sqrt(2 * _exp_remainder(w)), np.expm1(w)
    near = np.abs(eta) < 0.01
    series = -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta * (1 / 864 + eta / 2835)))
    first = np.where(near, series, 1 / mu - 1 / eta)
    series = -1 / 540 + eta * (-1 / 288 + eta / 378)
    second = np.where(near, series, eta**-3 - mu**-3 - mu**-2 - 1 / (12 * mu))
    mills = np.sqrt(np.pi * k / 2) * scipy.special.erfcx(np.abs(eta) * np.sqrt(k / 2))
    # The nearer tail over the density.
    ratio = (mills + side * (first + second / k)) * np.exp(1 / (12 * k)) / k
    tail = np.maximum(np.exp(log_density) * ratio, 1e-300)
    left_total = -np.log1p(-tail)
    log = np.where(w < 0, log_density + left_total, -np.log(ratio))
    return log, ratio * np.where(w < 0, left_total / tail * (1 - tail), log - log_density)


def _exp_remainder(w: Floats) -> Floats:
    """`exp(w) - 1 - w`."""
    remainder = np.expm1(w) - w
    if (small := np.abs(w) < 0.05).any():
        x, series = w[small], np.ones(small.sum())
        for n in range(9, 2, -1):
            series = 1 + series * x / n
        remainder[small] = series * x * x / 2
    return remainder


def _log_peak(k: Floats) -> Floats:
    """The log density at w = 0."""
    log_k, square = np.log(k), 1 / (k * k)
    stirling = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / k
    large = (log_k - math.log(2 * math.pi)) / 2 - stirling
    return np.where(k > 20, large, k * log_k - k - scipy.special.gammaln(k))


def _log_factorial(k: Floats) -> Floats:
    series = k * (k * (math.pi**2 / 12 - k * scipy.special.zeta(3.0) / 3) - np.euler_gamma)
    return np.where(k < 1e-4, series, scipy.special.gammaln(1 + k))
