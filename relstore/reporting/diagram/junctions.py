"""Where the junctions of a network go: linked ones close together, the source on the left."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from relstore.reporting.diagram.geometry import TooLargeError

Array = NDArray[np.float64]


@lru_cache(maxsize=32)
def positions(pairs: tuple[tuple[int, int], ...], count: int) -> tuple[Array, ...]:
    """Some placings, best first, as [junction, (x, y)]. The source is 0, and the target 1."""
    steps = np.full((count, count), np.inf)
    np.fill_diagonal(steps, 0)
    for a, b in pairs:
        steps[a, b] = steps[b, a] = 1
    for via in range(count):
        steps = np.minimum(steps, steps[:, via, None] + steps[via])
    if not np.isfinite(steps).all():
        raise TooLargeError
    # Pulling the ends apart keeps them on the outside, where their wires can reach them.
    pulled = steps.copy()
    pulled[0, 1] = pulled[1, 0] = steps.max() + 1
    along = (steps[0] - steps[1]) / 2
    squares = steps**2 - (steps**2).mean(0)
    values, vectors = np.linalg.eigh((squares.mean(1, keepdims=True) - squares) / 2)
    shape = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    spread = np.column_stack([along, np.sin(2.4 * np.arange(count))])
    level = [_relaxed(spread, pulled), _relaxed(shape + spread / 100, steps)]
    square = _squared(level[1], pairs)
    # A ladder or a mesh reads best with its links level and upright; a bridge has no such turn.
    ranked = [_aligned(each) for each in (level[0], square, level[1])]
    return tuple(sorted(ranked, key=lambda ranks: not _all_straight(ranks, pairs)))


def _squared(places: Array, pairs: tuple[tuple[int, int], ...]) -> Array:
    """Turned so that the links run as nearly as they can along the page's edges."""
    points = places @ [1, 1j]
    angle = np.angle(sum((points[a] - points[b]) ** 4 for a, b in pairs)) / 4
    turned = points * np.exp(-1j * angle)
    return _first_on_top(np.column_stack([turned.real, turned.imag]))


def _all_straight(ranks: Array, pairs: tuple[tuple[int, int], ...]) -> bool:
    return all((ranks[a] == ranks[b]).any() for a, b in pairs if a > 1)


def _first_on_top(places: Array) -> Array:
    """The source goes above the target; if they are level, what the model lists first is on top."""
    first = next((y for y in places[1:, 1] * [-1, *[1] * (len(places) - 2)] if abs(y) > 0.1), 0)
    return places * [1, -1] if first > 0 else places


def _relaxed(start: Array, steps: Array) -> Array:
    """Stress majorization: distances on the page come to match the numbers of links between."""
    weights = np.divide(1, steps**2, out=np.zeros_like(steps), where=steps > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights)
    places = start
    for _ in range(150):
        apart = np.linalg.norm(places[:, None] - places, axis=2)
        pull = weights * steps / np.maximum(apart, 1e-9)
        places = inverse @ (np.diag(pull.sum(1)) - pull) @ places
    x, y = (places[1] - places[0]) / max(float(np.linalg.norm(places[1] - places[0])), 1e-9)
    return _first_on_top((places - places[0]) @ np.array([[x, -y], [y, x]]))


def _aligned(places: Array) -> Array:
    """Junctions nearly in line are put in line, and the lines one unit apart."""
    ranks = np.zeros_like(places)
    for axis in (0, 1):
        order = np.argsort(places[:, axis])
        ranks[order[1:], axis] = np.cumsum(np.diff(places[order, axis]) > 0.22)
    return ranks
