"""`relstore interval`"""

import math
from typing import Annotated

import typer

from relstore.cli.common import AsJson, UnusedDb, print_json, print_table
from relstore.errors import RelstoreError

_SMALLEST, _LARGEST = 1e-100, 1e100
_STEEPEST = 1e6  # far beyond it, rounding leaves the life no spread
_SMALL_SAVING = 0.01


def interval(
    shape: Annotated[float, typer.Option(metavar="B", help="The Weibull shape of the life.")],
    scale: Annotated[float, typer.Option(metavar="A", help="Its scale, in any unit of usage.")],
    planned_cost: Annotated[
        float, typer.Option(metavar="CP", help="The whole cost of a planned replacement.")
    ],
    failure_cost: Annotated[
        float, typer.Option(metavar="CF", help="The whole cost of a failure, with its new part.")
    ],
    _db: UnusedDb = None,
    as_json: AsJson = False,
) -> None:
    """Find the replacement age that costs least. Needs no store.

    Example: relstore interval --shape 2.5 --scale 1000 --planned-cost 1 --failure-cost 5
    """
    from relstore.cli.numbers import chance
    from relstore.life.distributions.weibull import Weibull
    from relstore.planning.replacement import age_replacement

    _check(shape=shape, scale=scale, planned_cost=planned_cost, failure_cost=failure_cost)
    life = Weibull(shape, scale)
    policy = age_replacement(life, planned_cost, failure_cost)
    reason = None if policy.age else _why_not(shape, planned_cost, failure_cost)
    rate, unplanned = policy.cost_rate, policy.run_to_failure_cost_rate
    if as_json:
        rates = {"cost_rate": rate, "run_to_failure_cost_rate": unplanned}
        print_json({"interval": policy.age, **rates, "saving": policy.saving, "reason": reason})
        return
    rows = [("Run to failure", _figure(unplanned))]
    if policy.age is None:
        print(reason)
    else:
        age = _figure(policy.age)
        rows.insert(0, (f"Replace at {age}", _figure(rate)))
        print(f"Replace at an age of {age}, or on failure if that comes first.")
        small = ", which is hardly worth it" if policy.saving < _SMALL_SAVING else ""
        print(f"That saves {chance(policy.saving)} of the cost of running to failure{small}.")
        print(f"{chance(1 - float(life.reliability(policy.age)))} of parts fail before that age.")
    print()
    print_table(("Policy", "Cost per unit of usage"), rows, text_columns=1)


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


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 1e3 <= value < 1e9 else f"{value:.4g}"
