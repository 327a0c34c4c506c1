"""Newton's method on many equations at once, kept safe by bisection."""

from collections.abc import Callable

import numpy as np

from relstore.arrays import Floats, Indices

# Takes the unknowns of the equations still unsolved and their numbers; gives values and slopes.
Equations = Callable[[Floats, Indices], tuple[Floats, Floats]]

_MAX_STEPS = 300


def solve_falling(
    equations: Equations, start: Floats, low: Floats | float, high: Floats | float, tolerance: float
) -> Floats:
    """Where each function falls through 0 in [low, high]; the end it leads to, if it does not.

    Each equation takes the same steps whatever others are solved with it.
    """
    root = np.clip(start, low, high)
    x, active = root.copy(), np.arange(len(root))
    floor, ceiling = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
    left, right = np.full_like(x, -np.inf), np.full_like(x, np.inf)
    stride, last, before_last = np.ones_like(x), right, right
    for _ in range(_MAX_STEPS):
        if not len(active):
            return root
        value, slope = equations(x, active)
        if np.isnan(value).any():
            break
        left, right = np.where(value > 0, x, left), np.where(value < 0, x, right)
        newton = -value / slope
        usable = (slope < 0) & np.isfinite(slope) & (np.abs(newton) <= stride)
        step = np.where(usable, newton, np.sign(value) * stride)
        stride = np.where(usable, stride, 2 * stride)
        stalled = (np.abs(step) > before_last / 2) & np.isfinite(right - left)
        astray = (x + step < left) | (x + step > right) | (stalled & (np.abs(step) > tolerance))
        moved = np.clip(np.where(astray, (left + right) / 2, x + step), floor, ceiling)
        last, before_last = np.abs(moved - x), last
        root[active] = x = moved
        if not (going := last > tolerance).all():
            active = active[going]
            x, floor, ceiling, left, right, stride, last, before_last = (
                array[going]
                for array in (x, floor, ceiling, left, right, stride, last, before_last)
            )
    raise ArithmeticError("A search of the likelihood did not converge.")
