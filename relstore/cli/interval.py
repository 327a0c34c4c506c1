"""`relstore interval`"""

from typing import Annotated

import typer

from relstore.cli.options import AsJson, UnusedDb
from relstore.cli.output import print_json, print_table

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
    from relstore.answers.interval import best_interval
    from relstore.answers.numbers import chance
    from relstore.life.distributions.weibull import Weibull

    found = best_interval(shape, scale, planned_cost, failure_cost)
    if as_json:
        print_json(found)
        return
    age, saving = found["interval"], found["saving"]
    rows = [("Run to failure", _figure(found["run_to_failure_cost_rate"]))]
    if age is None:
        print(found["reason"])
    else:
        rows.insert(0, (f"Replace at {_figure(age)}", _figure(found["cost_rate"])))
        print(f"Replace at an age of {_figure(age)}, or on failure if that comes first.")
        small = ", which is hardly worth it" if saving < _SMALL_SAVING else ""
        print(f"That saves {chance(saving)} of the cost of running to failure{small}.")
        failed = 1 - float(Weibull(shape, scale).reliability(age))
        print(f"{chance(failed)} of parts fail before that age.")
    print()
    print_table(("Policy", "Cost per unit of usage"), rows, text_columns=1)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 1e3 <= value < 1e9 else f"{value:.4g}"
