"""The answer of `relstore interval`."""

import math
from typing import Any

from relstore.errors import RelstoreError
from relstore.life.distributions.weibull import Weibull
from relstore.planning.replacement import age_replacement

_SMALLEST, _LARGEST = 1e-100, 1e100
_STEEPEST = 1e6  # far beyond it, rounding leaves the life no spread


def best_interval(
    shape: float, scale: float, planned_cost: float, failure_cost: float
) -> dict[str, Any]:
    _check(shape=shape, scale=scale, planned_cost=planned_cost, failure_cost=failure_cost)
    policy = age_replacement(Weibull(shape, scale), planned_cost, failure_cost)
    return {
        "interval": policy.age,
        "cost_rate": policy.cost_rate,
        "run_to_failure_cost_rate": policy.run_to_failure_cost_rate,
        "saving": policy.saving,
        "reason": None if policy.age else _why_not(shape, planned_cost, failure_cost),
    }


def _check(**given: float) -> None:
    for name, value in given.items():
        option = f"--{name.replace('_', '-')} {value:g}"
        if not 0 < value < math.inf:
            raise RelstoreError(f"{option} is out of range. Give a finite number above 0.")
        most = _STEEPEST if name == "shape" else _LARGEST
        if not _SMALLEST <= value <= most:
            raise RelstoreError(f"{option} is out of range. Give {_SMALLEST:g} to {most:g}.")


def _why_not(shape: float, planned_cost: float, failure_cost: float) -> str:
    if shape <= 1:
        return "Run to failure: a shape of 1 or less means no wear-out, so a new part is no better."
    if planned_cost >= failure_cost:
        return "Run to failure: a planned replacement costs no less than a failure."
    return "Run to failure: the wear is too slight for any replacement age to save money."
