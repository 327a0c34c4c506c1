"""The components of a TOML model, with their lives and repairs."""

import math

from relstore.systems.model import Component, CountCurve, Fixed, Life, Stored
from relstore.systems.readers.toml_dynamic import dormancy
from relstore.systems.readers.toml_table import Table
from relstore.systems.readers.values import failing_with, positive, working_with

_EXAMPLE = '{ distribution = "exponential", mean = 4500 }'


def component(table: Table) -> Component:
    table.allow(("life", "repair", "renew_every", "dormancy"))
    life = _life(table.table("life", _EXAMPLE))
    repair = _life(table.table("repair", _EXAMPLE)) if "repair" in table else None
    if isinstance(repair, Fixed | CountCurve):
        raise table.at("repair").error(
            f"A repair takes time, so it cannot be fixed or a count curve. Write it as {_EXAMPLE}."
        )
    renew_every = None
    if "renew_every" in table:
        renew_every = positive(table.number("renew_every"), "interval", table.at("renew_every"))
    return Component(life, repair, renew_every, dormancy(table) if "dormancy" in table else 1.0)


def _life(table: Table) -> Life:
    if table.one_of(("distribution", "subsystem")) == "subsystem":
        table.allow(("subsystem",))
        return Stored(table.text("subsystem"))
    kind = table.text("distribution").lower()
    if kind == "fixed":
        return _fixed(table)
    return _count_curve(table) if kind == "count_curve" else _distribution(table)


def _fixed(table: Table) -> Fixed:
    table.allow(("distribution", "reliability", "unreliability"))
    key = table.one_of(("reliability", "unreliability"))
    make = working_with if key == "reliability" else failing_with
    return make(table.number(key), table.at(key))


def _count_curve(table: Table) -> CountCurve:
    table.allow(("distribution", "form", "a", "b", "horizon"))
    linear = table.choice("form", ("linear", "exponential")) == "linear"
    a, b = table.number("a"), table.number("b")
    horizon = positive(table.number("horizon"), "horizon", table.at("horizon"))
    for key, value in [("a", a)] if linear else [("a", a), ("b", b)]:
        if value <= 0:
            raise table.at(key).error(
                f"A count of failures must be positive and rise with age, and with {key} = "
                f"{value:g} it does not. Give a number above 0."
            )
    try:
        last = a * horizon + b if linear else a * math.exp(b * horizon)
    except OverflowError:
        last = math.inf
    if not 0 < last < math.inf:
        raise table.place.error(
            f"The count curve is {last:g} at its horizon of {horizon:g}, where it must be finite "
            "and above 0. Check a and b, and that the horizon is in their unit."
        )
    return CountCurve("linear" if linear else "exponential", a, b, horizon)


def _distribution(table: Table) -> Life:
    # Loaded late, because it brings SciPy with it.
    from relstore.life.distributions import DISTRIBUTIONS, family_named

    family = family_named(table.choice("distribution", (*DISTRIBUTIONS, "fixed", "count_curve")))
    if family.distribution == "exponential":
        table.allow(("distribution", "rate", "mean"))
        key = table.one_of(("rate", "mean"))
        value = table.number(key)
        if key == "rate" and value == 0:
            raise table.at(key).error(
                "The rate is 0. Give a number above 0; a part that never fails is "
                '{ distribution = "fixed", reliability = 1 }.'
            )
        positive(value, key, table.at(key))
        values = {"mean": positive(1 / value if key == "rate" else value, "mean", table.at(key))}
    else:
        table.allow(("distribution", *family.parameter_names()))
        values = {key: table.number(key) for key in family.parameter_names()}
        for key, value in values.items():
            if key not in family.signed_parameters:
                positive(value, key, table.at(key))
    return family(**values)
