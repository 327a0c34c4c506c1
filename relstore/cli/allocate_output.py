"""A design as a table."""

import math
from collections.abc import Mapping

from relstore.answers.allocate import chosen_units, has_choices
from relstore.answers.numbers import MISSING, given
from relstore.cli.output import print_table
from relstore.planning.redundancy import Design, Problem


def print_design(
    problem: Problem, design: Design, target: float | None, limits: Mapping[str, float]
) -> None:
    choices = has_choices(problem)
    rows = []
    for subsystem, units, loss in zip(problem.subsystems, design.units, design.losses, strict=True):
        kinds = ", ".join(
            f"{n} × {name}" for name, n in chosen_units(subsystem, units).items() if name
        )
        standby = ("cold" if subsystem.cold else "hot") if subsystem.max_spares else MISSING
        totals = [
            math.fsum(n * x.uses[at] for n, x in zip(units, subsystem.choices, strict=True))
            for at in range(len(problem.resources))
        ]
        start = [subsystem.name, standby, *[kinds] * choices, sum(units) - 1]
        rows.append([*start, _reliability(loss), *map(given, totals)])
    blanks = [""] * (1 + choices)
    spares = sum(sum(units) - 1 for units in design.units)
    totals_shown = map(given, design.totals.values())
    rows.append(["System", *blanks, spares, _reliability(design.loss), *totals_shown])
    if target is not None or limits:
        most = [given(limits[name]) if name in limits else "" for name in problem.resources]
        rows.append(["Asked for", *blanks, "", f"{target or ''}", *most])
    headings = ["subsystem", "standby", *["units × choice"] * choices, "spares", "reliability"]
    print_table([*headings, *problem.resources], rows, text_columns=2 + choices)
    print(f"\nTotals include the main units. The spares alone cost {given(design.spares_cost)}.")
    print(_verdict(design, target))
    capped = sum(
        sum(units) > x.max_spares > 0
        for x, units in zip(problem.subsystems, design.units, strict=True)
    )
    if capped and (limits or target):
        which = "1 subsystem has" if capped == 1 else f"{capped} subsystems have"
        print(f"{which} all the spares allowed, so a higher --max-spares may do better.")


def _verdict(design: Design, target: float | None) -> str:
    if design.optimal:
        claim = "cheaper design reaches the target" if target else "design allowed is more reliable"
        return f"Proved optimal: no {claim}."
    what = "cost" if target else "chance of failure"
    return (
        f"Not proved optimal: the search reached its limit of work. The least {what} may be up "
        f"to {math.ceil(1000 * design.gap) / 10:g} % lower."
    )


def _reliability(loss: float) -> str:
    """With at least two digits of the chance of failure."""
    failed = -math.expm1(-loss)
    if failed < 1e-9:
        return f"1 - {failed:.1e}" if failed else "1"
    if failed > 0.9999:
        return f"{math.exp(-loss):.1e}"
    return f"{math.exp(-loss):.{max(6, 1 - math.floor(math.log10(failed)))}f}"
