"""The rule of each gate, over bits whose last axis is the history."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstore.arrays import Indices
from relstore.systems.model import Gate, Network, Node

Bits = NDArray[np.bool_]


@dataclass(frozen=True)
class Layer:
    """Nodes of one form that do not affect each other, and so are worked out together."""

    node: Node
    own: Indices
    inputs: Indices  # [input, node], like the two below
    memory: Indices
    taken: Indices


def gates_down(gate: Gate, layer: Layer, before: Bits, bits: Bits) -> Bits:
    """Also brings what the gates remember up to date."""
    down = bits[layer.inputs]
    if gate.kind == "standby":
        return _claim(layer, down, bits)
    if gate.kind == "por":
        first = ~before[layer.inputs].any(axis=0)
        return np.asarray(down[0] & (before[layer.own] | first))
    if gate.kind == "pand":
        kept = layer.memory[:-1]
        ordered = bits[kept] = down[:-1] & down[1:] & (bits[kept] | ~before[layer.inputs[1:]])
        return np.asarray(down[0] & ordered.all(axis=0))
    return static_down(gate, down)


def _claim(layer: Layer, down: Bits, bits: Bits) -> Bits:
    bits[layer.taken] &= ~down
    uses = bits[layer.memory] & ~down
    wanting = np.asarray(~uses.any(axis=0))
    for use, lost, taken in zip(uses, down, layer.taken, strict=True):
        claims = wanting & ~(lost | bits[taken])
        bits[taken] |= claims
        use |= claims
        wanting &= ~claims
    bits[layer.memory] = uses
    return wanting


def static_down(gate: Gate, inputs: Bits) -> Bits:
    if gate.kind == "or":
        return np.asarray(inputs.any(axis=0))
    if gate.kind == "not":
        return np.asarray(~inputs[0])
    if gate.kind == "xor":
        return np.asarray(np.logical_xor.reduce(inputs))
    if gate.kind == "at_least":
        return np.asarray(inputs.sum(axis=0, dtype=np.int32) >= gate.k)
    return np.asarray(inputs.all(axis=0))


def cut_off(network: Network, down: Bits) -> Bits:
    reached: dict[str, Bits] = defaultdict(lambda: np.zeros(down.shape[1], dtype=bool))
    reached[network.source][:] = True
    links = [(a, b, up) for (a, b, _), up in zip(network.links, ~down, strict=True)]
    total = 0
    while total < (total := sum(map(np.count_nonzero, reached.values()))):
        for a, b, up in links:
            joined = up & (reached[a] | reached[b])
            reached[a] |= joined
            reached[b] |= joined
        links.reverse()
    return ~reached[network.target]
