"""Orders of a module's variables. No one rule is good for every tree, so these differ widely."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from relstore.systems.structure.graph import upwards
from relstore.systems.structure.modules import Module
from relstore.systems.walks import postorder


def orders(module: Module) -> Iterator[list[int]]:
    """Each is computed only when asked for: most modules need just the first."""
    shape = _Shape(module)
    size, uses, formulas = shape.size, shape.uses, module.formulas
    yield shape.fewest_new_first()
    yield shape.depth_first(lambda n: (n in formulas, -size[n], -uses[n]))
    yield shape.pulled_together(shape.depth_first(lambda n: (size[n],)))
    yield shape.heaviest_first()
    yield shape.depth_first(lambda n: (-shape.paths[n] / size[n],))
    yield shape.pulled_together(shape.depth_first(lambda n: (-size[n],)))


class _Shape:
    def __init__(self, module: Module) -> None:
        self.top, self.formulas = module
        self.nodes = upwards(self.formulas, self.top)
        self.variables = [n for n in self.nodes if n not in self.formulas]
        self.uses = Counter(n for formula in self.formulas.values() for n in formula.inputs)
        self.support = {n: 1 << i for i, n in enumerate(self.variables)}  # a bit for each variable
        self.paths = dict.fromkeys(self.variables, 1.0)
        for gate, formula in self.formulas.items():
            self.paths[gate] = sum(self.paths[n] for n in formula.inputs)
            self.support[gate] = 0
            for n in formula.inputs:
                self.support[gate] |= self.support[n]
        self.size = {n: bits.bit_count() for n, bits in self.support.items()}

    def _inputs(self, node: int, key: Callable[[int], tuple[float, ...]]) -> list[int]:
        if node not in self.formulas:
            return []
        formula = self.formulas[node]
        # A network's links are already in the order of its sweep.
        return list(formula.inputs) if formula.ends else sorted(formula.inputs, key=key)

    def depth_first(self, key: Callable[[int], tuple[float, ...]]) -> list[int]:
        walk = postorder(self.top, lambda node: self._inputs(node, key))
        return [n for n in walk if n not in self.formulas]

    def fewest_new_first(self) -> list[int]:
        """Depth first, always into the input that brings the fewest variables not yet placed."""
        unplaced = self.support[self.top]

        def novelty(n: int) -> tuple[int, int]:
            return (self.support[n] & unplaced).bit_count(), -self.uses[n]

        def inputs(node: int) -> Iterator[int]:
            rest = self._inputs(node, novelty)[::-1]
            # Sorting again after each input costs the square of their number.
            again = 2 < len(rest) < 100 and not self.formulas[node].ends
            while rest:
                yield rest.pop()
                if again:
                    rest.sort(key=novelty, reverse=True)

        order = []
        for n in postorder(self.top, inputs):
            if n not in self.formulas:
                order.append(n)
                unplaced ^= self.support[n]
        return order

    def heaviest_first(self) -> list[int]:
        """Minato's rule: share a weight out from the top, take the heaviest variable, repeat."""
        order: list[int] = []
        inputs = {gate: list(formula.inputs) for gate, formula in self.formulas.items()}
        batch = 1 + len(self.variables) * self.uses.total() // 300_000
        while inputs:
            weight: dict[int, float] = defaultdict(float, {self.top: 1})
            for gate in reversed(inputs):
                share = weight.pop(gate) / len(inputs[gate])
                for n in inputs[gate]:
                    weight[n] += share
            order += sorted(weight, key=weight.__getitem__, reverse=True)[:batch]
            gone = set(order[-batch:])
            for gate, old in list(inputs.items()):
                if not gone.isdisjoint(old):
                    inputs[gate] = [n for n in old if n not in gone]
                    if not inputs[gate]:
                        gone.add(gate)
                        del inputs[gate]
        return order

    def pulled_together(self, start: list[int]) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah): move each node to the middle of its gates."""
        place = {n: float(i) for i, n in enumerate(start)}
        index = {n: i for i, n in enumerate(self.nodes)}
        pins = []
        for i, (gate, formula) in enumerate(self.formulas.items()):
            place[gate] = sum(place[n] for n in formula.inputs) / len(formula.inputs)
            pins += [(i, index[n]) for n in (gate, *formula.inputs)]
        gates, nodes = np.array(pins).T
        places = np.array([place[n] for n in self.nodes])
        for _ in range(40):
            middles = np.bincount(gates, places[nodes]) / np.bincount(gates)
            pulls = np.bincount(nodes, middles[gates]) / np.bincount(nodes)
            places = pulls.argsort(kind="stable").argsort()
        return sorted(start, key=lambda n: places[index[n]])
