"""Seeded random structures against a truth table, which shares no code with the engine."""

import itertools
import math
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose

from relstore.systems.model import Component, Constant, Fixed, Gate, Network, System
from relstore.systems.structure import Structure

PART = Component(Fixed(0.9, 0.1))


def random_system(rng):
    parts = [f"c{i}" for i in range(rng.randint(1, 11))]
    kinds = ["or", "and"] * rng.randint(1, 4) + ["at_least", "network"]
    kinds += rng.choice([[], ["not", "not", "xor"]])
    nodes = rng.choice([{}, {}, {"on": Constant(True), "off": Constant(False)}])
    unused = [*parts, *nodes]
    rng.shuffle(unused)
    sharing = rng.choice([0, 0.1, 0.3, 0.6])

    def pick():
        if unused and rng.random() >= sharing:
            return unused.pop(0)
        return rng.choice([*parts, *nodes])

    for i in range(14):
        kind = rng.choice(kinds)
        if kind == "network":
            points = "stuvw"[: rng.randint(2, 5)]
            links = [(*rng.sample(points, 2), pick()) for _ in range(rng.randint(2, 9))]
            node = Network(tuple(links), "s", "t")
        else:
            inputs = tuple(pick() for _ in range(1 if kind == "not" else rng.randint(2, 4)))
            node = Gate(kind, inputs, rng.randint(1, len(inputs)) if kind == "at_least" else 0)
        nodes[f"g{i}"] = node
        unused.append(f"g{i}")
        if len(unused) == 1:
            break
    return System("random", unused[-1], dict.fromkeys(parts, PART), nodes)


def truth_table(system, names):
    """Every state of the components, a column each, and whether the system has failed in it."""
    states = (np.arange(2 ** len(names)) >> np.arange(len(names))[:, None] & 1).astype(bool)
    never = np.zeros(states.shape[1], bool)
    failed = dict.fromkeys(system.components, never) | dict(zip(names, states, strict=True))
    for name, node in system.nodes.items():
        if isinstance(node, Constant):
            failed[name] = never | node.failed
        elif isinstance(node, Network):
            reached = dict.fromkeys("stuvw", never) | {"s": ~never}
            for a, b, link in node.links * 5:
                across = (reached[a] | reached[b]) & ~failed[link]
                reached[a], reached[b] = reached[a] | across, reached[b] | across
            failed[name] = ~reached["t"]
        else:
            n = sum(failed[i].astype(int) for i in node.inputs)
            rules = {"or": n > 0, "and": n == len(node.inputs), "not": n == 0, "xor": n % 2 == 1}
            failed[name] = rules.get(node.kind, n >= node.k)
    return states, failed[system.top]


def minimal(masks):
    kept = []
    for mask in sorted(masks, key=int.bit_count):
        if not any(mask & other == other for other in kept):
            kept.append(mask)
    return kept


def check_sets(found, masks, names, chances, most, largest=math.inf):
    chance = dict(zip(names, chances, strict=True))
    sets = [tuple(sorted(n for i, n in enumerate(names) if mask >> i & 1)) for mask in masks]
    allowed = {one: math.prod(chance[n] for n in one) for one in sets if len(one) <= largest}
    assert found.count == len(masks)
    assert found.sets == sorted(set(found.sets), key=lambda one: (len(one), one))
    assert_allclose(found.probabilities, [allowed[one] for one in found.sets], rtol=1e-12)
    best = sorted(allowed.values(), reverse=True)[:most]
    assert_allclose(sorted(found.probabilities, reverse=True), best, rtol=1e-8)


def check(seed):
    system = random_system(random.Random(seed))
    structure = Structure(system)
    names = structure.components
    states, failed = truth_table(system, names)
    rng = np.random.default_rng(seed)
    even, tiny = rng.uniform(0.01, 0.99, len(names)), 10 ** rng.uniform(-14, -6, len(names))
    sure = rng.choice([0, 1, 0.3], len(names))
    q = np.column_stack([even, tiny, 1 - tiny, sure])
    p = np.column_stack([1 - even, 1 - tiny, tiny, 1 - sure])
    factors = np.where(states[:, :, None], q[:, None], p[:, None])
    weight = factors.prod(axis=0)
    exact = weight[failed].sum(axis=0), weight[~failed].sum(axis=0)
    assert_allclose(structure.probability(q, p), exact, rtol=1e-12)

    cuts = minimal(np.flatnonzero(failed).tolist())
    paths = minimal((len(failed) - 1 - np.flatnonzero(~failed)).tolist())
    for column, most in itertools.product((0, 3), (3, 1000)):
        down, up = q[:, column], p[:, column]
        check_sets(structure.minimal_cuts(down, most), cuts, names, down, most)
        check_sets(structure.minimal_paths(up, most), paths, names, up, most)
        for largest in (1, 3):
            found = structure.minimal_cuts(down, most, largest)
            check_sets(found, cuts, names, down, most, largest)

    found, shares = structure.sensitivity(q, p), structure.fussell_vesely(q, p)
    assert_allclose((found.Q, found.P), exact, rtol=1e-12)
    masks = np.arange(len(failed))
    for i, down in enumerate(states):
        others = np.delete(factors, i, axis=0).prod(axis=0)[down]
        assert_allclose(found.if_failed[i], failed[down] @ others, rtol=1e-12)
        assert_allclose(found.if_working[i], failed[~down] @ others, rtol=1e-12)
        birnbaum = (failed[down].astype(int) - failed[~down]) @ others
        scale = np.minimum(
            (failed[down] | failed[~down]) @ others, ~(failed[down] & failed[~down]) @ others
        )
        assert (abs(found.birnbaum[i] - birnbaum) <= 1e-13 * scale).all()
        holding = [masks & cut == cut for cut in cuts if cut >> i & 1]
        union = np.any([masks < 0, *holding], axis=0) @ weight
        assert_allclose(shares[i], union / np.where(exact[0] > 0, exact[0], np.nan), rtol=1e-12)


@pytest.mark.parametrize("first", range(0, 400, 50))
def test_every_method_agrees_with_enumeration(first):
    for seed in range(first, first + 50):
        check(seed)
