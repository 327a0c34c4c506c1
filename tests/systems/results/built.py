"""Small systems, built without a file."""

from relstore.life import model
from relstore.systems.model import Component, Fixed, Gate, System
from relstore.systems.solution import Solution


def exponential(rate, repair=None, every=None):
    mending = model("exponential", mean=repair) if repair else None
    return Component(model("exponential", mean=1 / rate), mending, every)


def weibull(shape, scale, repair=None, every=None):
    mending = model("exponential", mean=repair) if repair else None
    return Component(model("weibull", shape=shape, scale=scale), mending, every)


def life(distribution, every=None, **parameters):
    return Component(model(distribution, **parameters), None, every)


def fixed(reliability):
    return Component(Fixed(reliability, 1 - reliability))


def solve(gates, **components):
    """`gates` maps a name to its kind and inputs, as "and a b". The first is the top."""
    nodes = {}
    for name, text in gates.items():
        kind, *inputs = text.split()
        k = int(inputs.pop(0)) if kind == "at_least" else 0
        nodes[name] = Gate(kind, tuple(inputs), k)
    return Solution(System("test", next(iter(gates)), components, nodes))


def _joined(kind, components):
    named = {f"c{index}": each for index, each in enumerate(components)}
    return solve({"top": f"{kind} {' '.join(named)}"}, **named)


def series(*components):
    return _joined("or", components)


def parallel(*components):
    return _joined("and", components)
