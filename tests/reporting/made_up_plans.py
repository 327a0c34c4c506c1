"""Invented forecasts, due work and orders."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from relstore.store.runs import plans as stored
from tests.reporting.made_up import kind, subject

AS_OF = date(2024, 12, 31)
FORECASTS = tuple(
    stored.Forecast(None, days, 20, days / 7, days // 15, days // 4, None) for days in (30, 90, 365)
)
BRAKES = stored.Replacement("Brakes", "Brakes", "km", 28_734.0, 0.314, 12_345.0, "EUR", None)
NO_WEAR = stored.Replacement("Lamps", "Lamps", "km", None, None, None, None, "No wear-out.", True)
TOO_FEW = stored.Replacement("Axle", "Axle", "km", None, None, None, None, "Too few failures.")


def at_risk(name, probability):
    whole = stored.Risk(name, None, "km", None, 30, probability)
    return stored.UnitAtRisk(whole, stored.Risk(name, "Brakes", "km", 41_200, 30, probability / 2))


def bus(name="Bus", **changes):
    risks = at_risk("B7", 0.62), at_risk("B2", 0.4)
    plans = stored.TypePlans(FORECASTS, risks, (), (TOO_FEW, BRAKES, NO_WEAR))
    parts = [subject("Brakes", 40, (2, 3, 4), wear="wears_out"), subject("Lamps", 30)]
    return kind(parts, name=name, plans=replace(plans, **changes))


def job(unit, days, subsystem="Brakes"):
    day = None if days is None else AS_OF + timedelta(days)
    detail = "Replace at an age of 28,734 km, counted from new."
    return stored.Due(unit, subsystem, "replacement", day, detail)


def line(part, to_order=3, **changes):
    figures = 44.0, 2.0, 2.5, 2 + to_order, to_order, 0.98, 0.54, Decimal(100 * to_order), None
    return replace(stored.KitLine(part, (("Bus", "Brakes"),), *figures), **changes)


def kit(*lines, **changes):
    cost = sum(each.cost or Decimal() for each in lines)
    return replace(stored.Kit(30.0, 0.95, None, 0.96, 0.29, cost, "EUR", None, lines), **changes)
