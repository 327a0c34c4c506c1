"""The range of ages in which P(t) falls fastest, and the components that make it fall."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from relstore.arrays import Floats
from relstore.systems.parts import Part
from relstore.systems.quadrature import BEFORE, Curve, sample

_LIMITING_SHARE = 2 / 3
_ZOOM = 9
_NODES, _WEIGHTS = legendre.leggauss(5)


@dataclass(frozen=True)
class Decline:
    """The unbroken range around the density's peak in which it is at least half that peak."""

    start: float
    end: float
    limiting: tuple[str, ...]  # worst first
    shares: tuple[float, ...]  # theirs, of the system's cumulative hazard over the range


def steepest_decline(part: Part, ages: Floats, sketch: Curve | None) -> Decline | None:
    """`ages` start at 0 and follow the outline of P(t). `sketch` is a cheaper density, if any."""

    def density(times: Floats) -> Floats:
        return sketch(times) if sketch else part.rates(times).density

    kinks = part.kinks[part.kinks <= ages[-1]]
    ages = np.unique(np.concatenate([ages, kinks, kinks * BEFORE]))
    heights = np.append(part.rates(ages[:1]).density, sample(density, ages[1:]))
    if not np.isfinite(heights[0]) or np.isinf(heights).any():
        return None
    ages, heights = ages[~np.isnan(heights)], heights[~np.isnan(heights)]
    for _ in range(3):
        top = int(heights.argmax())
        if heights[top] <= heights[0] * (1 + (1e-4 if sketch else 1e-9)):
            return None
        around = np.linspace(ages[top - 1], ages[min(top + 1, len(ages) - 1)], _ZOOM + 1)[1:-1]
        ages, order = np.unique(np.append(ages, around), return_index=True)
        heights = np.append(heights, np.nan_to_num(density(around)))[order]
    top = int(heights.argmax())
    half = heights[top] / 2
    low = np.flatnonzero(heights < half)
    before, after = low[low < top], low[low > top]
    start = _crossing(density, half, *ages[[before[-1] + 1, before[-1]]]) if len(before) else 0.0
    end = _crossing(density, half, *ages[[after[0] - 1, after[0]]]) if len(after) else ages[-1]
    return Decline(start, float(end), *_limiting(part, start, end, kinks))


def _crossing(density: Curve, level: float, inside: float, outside: float) -> float:
    """Where the density passes `level`, between an age at or above it and one below."""
    for _ in range(3):
        ages = np.linspace(inside, outside, _ZOOM)
        heights = np.nan_to_num(density(ages))
        below = max(1, int(np.argmax(heights < level)))
        inside, outside = ages[below - 1 : below + 1]
    above, under = heights[below - 1 : below + 1]
    share = np.clip((above - level) / (above - under), 0, 1) if above > under else 0
    return float(inside + (outside - inside) * share)


def _limiting(
    part: Part, start: float, end: float, kinks: Floats
) -> tuple[tuple[str, ...], tuple[float, ...]]:
    """The fewest components that add two thirds of the hazard, and any that equal the last."""
    edges = np.union1d([start, end], kinks[(kinks > start) & (kinks < end)])
    widths = np.diff(edges)[:, None]
    rates = part.rates((edges[:-1, None] + widths * (_NODES + 1) / 2).ravel()).shares
    added = np.where(np.isfinite(rates), rates, 0.0) @ (widths * _WEIGHTS).ravel()
    if not added.sum() > 0:
        return (), ()
    ranked = sorted(zip(-np.round(added / added.sum(), 9), part.names, strict=True))
    shares = -np.array([share for share, _ in ranked])
    least = shares[np.argmax(np.cumsum(shares) >= _LIMITING_SHARE)]
    count = int(np.count_nonzero(shares >= least))
    return tuple(name for _, name in ranked[:count]), tuple(shares[:count].tolist())
