"""Small dynamic trees with exponential lives, and a plain solver for their state graphs."""

import random

import numpy as np
from scipy import sparse
from scipy.linalg import expm
from scipy.sparse.linalg import expm_multiply

from relstore.life import model
from relstore.systems.dynamic.states import explore
from relstore.systems.model import Component, Dependency, Fixed, Gate, Load, Network, System


def part(rate=1.0, dormancy=1.0, repair=None):
    mending = model("exponential", mean=1 / repair) if repair else None
    return Component(model("exponential", mean=1 / rate), mending, dormancy=dormancy)


def chance(probability):
    return Component(Fixed(1 - probability, probability))


def gate(kind, inputs, k=0):
    return Gate(kind, tuple(inputs.split()), k)


def tree(nodes, loads=(), causes=None, **given):
    """The first node is the top. A component that is not given fails at the rate 1."""
    names = {name for node in nodes.values() for name in node.inputs} - set(nodes)
    components = {name: given.get(name, part()) for name in sorted(names | set(given))}
    return System("tree", next(iter(nodes)), components, nodes, loads=loads, causes=causes or {})


def _rate(law):
    return 0.0 if law is None or isinstance(law, Fixed) else float(law.hazard(1.0))


def failures(system, time=1.0, *, causes=False, reduce=True, most=100_000):
    """The probability of each cause by that time."""
    graph = explore(system, causes=causes, reduce=reduce, most=most)
    parts = [system.components[name] for name in graph.components]
    at = graph.source, graph.component
    rates = np.array([(_rate(one.life), _rate(one.repair)) for one in parts]).reshape(-1, 2)
    flow = rates[graph.component, graph.down[at].astype(int)] * graph.speed[at] * graph.probability
    shape = (len(graph.initial),) * 2
    into = sparse.csc_array((flow * time, (graph.target, graph.source)), shape)
    generator = into - sparse.csc_array((flow * time, (graph.source, graph.source)), shape)
    if shape[0] < 60:
        final = expm(generator.toarray()) @ graph.initial
    else:
        final = expm_multiply(generator, graph.initial)
    assert abs(final.sum() - 1) < 1e-9
    found = {}
    for cause, probability in zip(graph.failed_cause, final[len(graph.down) :], strict=True):
        found[cause] = found.get(cause, 0.0) + probability
    return found


def unreliability(system, time=1.0, **options):
    return sum(failures(system, time, **options).values())


def random_tree(seed, most=8):
    """Every kind of node, with sharing, repair, loads and fixed components."""
    draw = random.Random(seed)
    mended, sharing = draw.choice([0, 0, 0.3]), draw.choice([0, 0.15, 0.4])
    components = {}
    for name in "ABCDEFGH"[: draw.randint(4, most)]:
        repair = 2.0 if draw.random() < mended else None
        components[name] = part(draw.choice([0.5, 1.3]), draw.choice([0, 0.4, 1, 1]), repair)
        if draw.random() < 0.1:
            components[name] = chance(draw.choice([0, 0.3]))
    nodes, loose = {}, list(components)
    while len(loose) > 1:
        inputs = [loose.pop(draw.randrange(len(loose))) for _ in range(2)]
        if loose and draw.random() < 0.3:
            inputs.append(loose.pop())
        if draw.random() < sharing:
            inputs = list(dict.fromkeys([*inputs, draw.choice([*components, *nodes])]))
        kind = draw.choice(["or", "and", "standby"] * 2 + ["at_least", "pand", "por", "network"])
        name = f"g{len(nodes)}"
        nodes[name] = Gate(kind, tuple(inputs), 2 if kind == "at_least" else 0)
        if kind == "network":
            ends = zip("smss", "mttm", inputs, strict=False)
            nodes[name] = Network(tuple(ends), "s", "t")
        loose.append(name)
    names, loads = [*components, *nodes], []
    for extra in range(draw.choice([0, 0, 1, 1, 2, 3])):
        other = draw.choice(names)
        some = tuple(
            draw.sample([name for name in components if name != other], draw.randint(1, 2))
        )
        kind = draw.choice(["fdep", "fdep", "pdep", "seq", "load"])
        if kind == "load":
            loads.append(Load(some[0], draw.choice([0, 3]), other, draw.random() < 0.5))
        elif kind == "seq":
            nodes[f"x{extra}"] = Gate("seq", (other, *some))
        else:
            nodes[f"x{extra}"] = Dependency(other, some, 1.0 if kind == "fdep" else 0.4)
    return System(f"tree {seed}", loose[0], components, nodes, loads=tuple(loads))


def with_twin(system, seed):
    """The tree beside a copy of itself, of which a few components are common to both."""
    draw = random.Random(seed)
    common = {name for name in system.components if draw.random() < 0.25}

    def twin(*names):
        return tuple(name if name in common else name + "2" for name in names)

    components = {twin(name)[0]: one for name, one in system.components.items()}
    nodes = dict(system.nodes)
    for name, node in system.nodes.items():
        if isinstance(node, Gate):
            nodes[name + "2"] = Gate(node.kind, twin(*node.inputs), node.k)
        elif isinstance(node, Network):
            nodes[name + "2"] = Gate("or", twin(*node.inputs))
    nodes["both"] = Gate(draw.choice(["and", "or"]), (system.top, system.top + "2"))
    return System(system.name, "both", system.components | components, nodes, loads=system.loads)
