"""Invented results of system models."""

from relstore.store.attached import ModelFile
from relstore.store.runs.systems import Component, Solved
from tests.reporting.made_up import Page, curve, html, kind, subject


def component(name, criticality=0.1, **changes):
    values = {
        "component": name,
        "subsystem_id": name,
        "basis": "log",
        "unreliability": 0.2,
        "criticality": criticality,
        "single_point": False,
        "limiting_rank": None,
        "service_before": None,
    }
    return Component(**values | changes)


def solved(components, **changes):
    names = [each.component for each in components]
    life = '{ distribution = "exponential", rate = 1e-5 }'
    text = 'name = "Bus"\nunit = "km"\ntop = "all"\n'
    text += "".join(f"[components.'{name}']\nlife = {life}\n" for name in names)
    text += f"[blocks.all]\nseries = {names}\n"
    values = {
        "file": ModelFile("bus.toml", text, {}, None),
        "version": 2,
        "method": "exact",
        "error": None,
        "causes": (),
        "unit": "km",
        "availability": None,
        "age": 100_000.0,
        "unreliability": 0.4321,
        "decline_from": 56_900.0,
        "decline_to": 272_000.0,
        "components": tuple(components),
    }
    return Solved(**values | changes)


def bus(system, name="Bus", **whole):
    parts = [subject("Brakes", 30, wear="wears_out"), subject("Pump", 20), subject("Springs", 10)]
    return kind(parts, name=name, system=system, model="system", curve=curve(50_000, 2), **whole)


def report(system, **whole):
    return Page(html(bus(system, **whole)))


WORN = [
    component("Brakes", 0.3, single_point=True, limiting_rank=2, service_before=56_900.0),
    component("Pump", 0.5, single_point=True, limiting_rank=3),
    component("Springs", 0.2, limiting_rank=1, service_before=56_900.0),
]
STEADY = [component("Brakes"), component("Pump", limiting_rank=1)]
