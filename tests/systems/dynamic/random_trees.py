"""Seeded random dynamic trees, small enough for a chain, in which little is rare by the time 3."""

import random
from dataclasses import replace

from relstore.life import model
from relstore.systems.model import Component, Dependency, Fixed, Gate, Load, System


class _Grower:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.components, self.nodes = {}, {}
        self.repaired = self.rng.choice([0, 0.4, 0.8])
        self.wearing = self.rng.choice([0, 0, 2])  # how many laws may still need phases

    def law(self, mean):
        if not (self.wearing and self.rng.random() < 0.4):
            return model("exponential", mean=mean)
        self.wearing -= 1
        if self.rng.random() < 0.7:
            return model("weibull", shape=self.rng.choice([0.7, 1.5, 2.5]), scale=mean)
        return model("lognormal", mu=mean - 1.5, sigma=0.7)

    def component(self):
        name, rng = f"c{len(self.components)}", self.rng
        if rng.random() < 0.1:
            self.components[name] = Component(Fixed(0.75, 0.25))
        else:
            repair = self.law(rng.choice([0.4, 1])) if rng.random() < self.repaired else None
            dormancy = rng.choice([0, 0.3, 1])
            self.components[name] = Component(self.law(rng.choice([1, 2])), repair, None, dormancy)
        return name

    def add(self, node):
        name = f"g{len(self.nodes)}"
        self.nodes[name] = node
        return name

    def gate(self, kind, inputs):
        return self.add(Gate(kind, tuple(inputs), 2 if kind == "at_least" else 0))

    def unit(self, depth=0):
        if depth > 1 or len(self.components) > 3 or self.rng.random() < 0.65:
            return self.component()
        kind = self.rng.choice(["or", "and", "standby", "standby", "pand", "por"])
        return self.gate(kind, [self.unit(depth + 1), self.unit(depth + 1)])

    def standbys(self):
        count = self.rng.choice([0, 1, 1, 2, 2])
        firsts = [self.unit() for _ in range(count)]
        spares = [self.unit() for _ in range(count and self.rng.choice([1, 1, 2]))]
        if self.rng.random() < 0.2:
            spares += firsts
        made = []
        for first in firsts:
            others = [each for each in spares if each != first]
            chosen = self.rng.sample(others, min(len(others), 2))
            made.append(self.gate("standby", [first, *chosen]))
        return made

    def names(self):
        return [*self.components, *self.nodes]

    def timed(self, but, most):
        found = [n for n, c in self.components.items() if n != but and type(c.life) is not Fixed]
        return self.rng.sample(found, min(len(found), self.rng.randint(1, most)))

    def constraints(self):
        rng, made = self.rng, []
        if rng.random() < 0.3 and (rest := self.timed(first := rng.choice(self.names()), 2)):
            made.append(self.gate("seq", [first, *rest]))
        for _ in range(rng.choice([0, 0, 1, 2])):
            trigger = self.component() if rng.random() < 0.3 else rng.choice(self.names())
            if dependents := self.timed(trigger, 2):
                chance = rng.choice([1, 1, 0.4])
                made.append(self.add(Dependency(trigger, tuple(dependents), chance)))
        return [each for each in made if rng.random() < 0.3]

    def join(self, loose):
        rng = self.rng
        while len(loose) > 1:
            rng.shuffle(loose)
            inputs = [loose.pop() for _ in range(min(len(loose), rng.choice([2, 2, 3])))]
            if rng.random() < 0.25 and (shared := rng.choice(self.names())) not in inputs:
                inputs.insert(rng.randint(0, len(inputs)), shared)
            kind = rng.choice(["or", "and", "at_least", "pand", "por"])
            if any(isinstance(self.nodes.get(each), Dependency) for each in inputs):
                kind = "or"
            loose.append(self.gate(kind, inputs))
        return loose[0]


def random_tree(seed):
    grower = _Grower(seed)
    rng = grower.rng
    loose = grower.standbys()
    while len(grower.components) < 3 or (len(grower.components) < 6 and rng.random() < 0.4):
        loose.append(grower.component())
    early = rng.random() < 0.5
    top = grower.join(loose + grower.constraints() if early else loose)
    if not early:
        grower.constraints()
    loads = []
    for _ in range(rng.choice([0, 0, 1, 2])):
        other = rng.choice(grower.names())
        for each in grower.timed(other, 1):
            loads.append(Load(each, rng.choice([0, 0.5, 3]), other, rng.random() < 0.5))
    nodes = dict(rng.sample(list(grower.nodes.items()), len(grower.nodes)))
    system = System(f"Tree {seed}", top, grower.components, nodes, loads=tuple(loads))
    if rng.random() < 0.3:
        named = {f"cause {n}": tuple(rng.sample(list(grower.components), n)) for n in (2, 1)}
        return replace(system, causes=named)
    return system
