"""The layout of networks: as a graph where that can be read, else as a list of links."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from relstore.language import tr
from relstore.reporting.diagram import blocks, lettering
from relstore.reporting.diagram.geometry import (
    PAGE_HEIGHT,
    Piece,
    Point,
    TooLargeError,
    beside,
    rows,
    stack,
)
from relstore.reporting.diagram.junctions import Array, positions
from relstore.reporting.diagram.symbols import dot

Link = tuple[str, str, Piece]
_CLEAR = 2.0
_BRIDGE = 4  # junctions
_STEPS = (24.0, 34.0, 50.0, 70.0, 100.0, 140.0, 190.0)


@dataclass
class _Placed:
    ends: tuple[int, int]
    piece: Piece
    corner: Point
    wires: list[list[Point]]


def graph(links: Sequence[Link], source: str, target: str, room: float) -> Piece:
    if any(start == end or piece.entry != piece.exit for start, end, piece in links):
        raise TooLargeError
    # A bridge should look like one even if its arms are several links. A mesh keeps its junctions.
    arms = _arms(links, source, target)
    if len(arms) < len(links) and len({end for arm in arms for end in arm[:2]}) <= _BRIDGE:
        with suppress(TooLargeError):
            return _graph(arms, source, target, room)
    return _graph(links, source, target, room)


def _arms(links: Sequence[Link], source: str, target: str) -> list[Link]:
    """The links, with those in series and in parallel made into single pieces."""
    arms = [(start, end, [piece]) for start, end, piece in links]

    def leaving(at: str, index: int) -> tuple[str, list[Piece]]:
        start, end, pieces = arms[index]
        return (end, pieces) if start == at else (start, pieces[::-1])

    def whole(index: int) -> Piece:
        start, end, pieces = arms[index]
        pieces = pieces[::-1] if end == source or start == target else pieces
        return blocks.series(pieces, math.inf) if pieces[1:] else pieces[0]

    while True:
        meeting: dict[str, list[int]] = {}
        between: dict[frozenset[str], list[int]] = {}
        for index, (start, end, _) in enumerate(arms):
            between.setdefault(frozenset((start, end)), []).append(index)
            for at in {start, end} - {source, target}:
                meeting.setdefault(at, []).append(index)
        if merged := next((each for each in between.values() if each[1:]), None):
            arm = (*arms[merged[0]][:2], [blocks.parallel([whole(index) for index in merged])])
        elif passing := [at for at, met in meeting.items() if len(met) == 2]:
            merged = meeting[passing[0]]
            (start, before), (end, after) = (leaving(passing[0], index) for index in merged)
            arm = (start, end, before[::-1] + after)
        else:
            return [(start, end, whole(index)) for index, (start, end, _) in enumerate(arms)]
        arms[merged[0]] = arm
        arms[:] = [each for index, each in enumerate(arms) if index not in merged[1:]]


def _graph(links: Sequence[Link], source: str, target: str, room: float) -> Piece:
    number = {source: 0, target: 1}
    between: dict[tuple[int, int], list[Piece]] = {}
    for start, end, piece in links:
        a, b = sorted(number.setdefault(name, len(number)) for name in (start, end))
        between.setdefault((a, b), []).append(piece)
    pieces = {
        pair: each[0] if len(each) == 1 else blocks.parallel(each) for pair, each in between.items()
    }
    if (whole := pieces.pop((0, 1), None)) is None:
        return _mesh(pieces, len(number), room)
    if pieces:  # the link from end to end is a bypass round all the rest
        whole = blocks.parallel([_mesh(pieces, len(number), room - 3 * blocks.LEAD), whole])
    if whole.width > room:
        raise TooLargeError
    return whole


def _mesh(pieces: dict[tuple[int, int], Piece], junctions: int, room: float) -> Piece:
    narrowest = min(piece.width for piece in pieces.values())
    for ranks, rails in product(positions(tuple(pieces), junctions), (True, False)):
        columns, lines = np.maximum(ranks.max(0), 1)
        if rails and not ((ranks[2:, 0] > ranks[0, 0]) & (ranks[2:, 0] < ranks[1, 0])).all():
            continue
        widest, tallest = (room - 2 * blocks.LEAD - narrowest) / columns, PAGE_HEIGHT / lines
        if widest < _STEPS[0]:
            continue
        across = [step for step in _STEPS if narrowest + 20 < step < widest] + [widest]
        down = [step for step in _STEPS if step < tallest]
        for step in sorted(product(across, down), key=lambda step: step[0] + 2 * step[1]):
            places = ranks * step
            placed = [_place(pair, piece, places, rails) for pair, piece in pieces.items()]
            if (whole := _assembled(placed, places)) and whole.width <= room:
                return whole
    raise TooLargeError


def _place(ends: tuple[int, int], piece: Piece, places: Array, rails: bool) -> _Placed:
    """Put the piece half way along its link. With `rails`, links leave the two ends level."""
    first, second = sorted(ends, key=lambda end: tuple(places[end]))
    start: list[Point] = [(places[first, 0], places[first, 1])]
    end: list[Point] = [(places[second, 0], places[second, 1])]
    if rails and first == 0:
        start.append((start[0][0], end[0][1]))
    elif rails and second == 1:
        end.append((end[0][0], start[0][1]))
    (x0, y0), (x1, y1) = start[-1], end[-1]
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    left, right = x - piece.width / 2, x + piece.width / 2
    if piece.bare:
        top = y - piece.entry
        start.append(_edge(x, y, piece, start[-1]))
        end.append(_edge(x, y, piece, end[-1]))
    elif x1 - x0 > piece.width:
        top = y - piece.entry
        start.append((left, y))
        end.append((right, y))
    else:
        # A group across a steep link is entered from above on its left, and left downwards.
        top = y - piece.height / 2
        over, under, level = top - 5, top + piece.height + 5, top + piece.entry
        upper, lower = (start, end) if y0 < y1 else (end, start)
        upper += [(x, over), (left - 4, over), (left - 4, level), (left, level)]
        lower += [(x, under), (right + 4, under), (right + 4, level), (right, level)]
    return _Placed(ends, piece, (left, top), [start, end])


def _edge(x: float, y: float, piece: Piece, towards: Point) -> Point:
    """Where the line from the middle of a box to a point leaves the box."""
    dx, dy = towards[0] - x, towards[1] - y
    reach = max(2 * abs(dx) / piece.width, 2 * abs(dy) / piece.height, 1)
    return x + dx / reach, y + dy / reach


def _assembled(placed: list[_Placed], places: Array) -> Piece | None:
    """The drawing, unless something in it touches what it should not."""
    corners = np.array([each.corner for each in placed])
    sizes = np.array([(each.piece.width, each.piece.height) for each in placed])
    # A junction is a small box that only its own wires may reach.
    low = np.vstack([corners - _CLEAR, places - 2 * _CLEAR])
    high = np.vstack([corners + sizes + _CLEAR, places + 2 * _CLEAR])
    if ((low[:, None] < high) & (high[:, None] > low)).all(2).sum() > len(low):
        return None
    (left, top), (right, bottom) = low.min(0) - _CLEAR * 2, high.max(0) + _CLEAR * 2
    source, target = tuple(places[0]), tuple(places[1])
    count = len(placed)
    wires = [([(left, source[1]), source], [count]), ([target, (right, target[1])], [count + 1])]
    for index, each in enumerate(placed):
        wires += [(wire, [index, *(count + end for end in each.ends)]) for wire in each.wires]
    for wire, own in wires:
        for start, end in pairwise(wire):
            met = _crossed(start, end, low, high)
            met[own] = False
            if met.any():
                return None
    whole = Piece(right - left, bottom - top, source[1] - top, target[1] - top)
    for each in placed:
        whole.put(each.piece, each.corner[0] - left, each.corner[1] - top)
    for wire, _ in wires:
        whole.wire(*((x - left, y - top) for x, y in wire))
    whole.own += [dot(x - left, y - top) for x, y in places]
    return whole


def _crossed(start: Point, end: Point, low: Array, high: Array) -> NDArray[np.bool_]:
    """Which of the rectangles the line passes through."""
    run = np.subtract(end, start) + 1e-9
    near, far = (low - start) / run, (high - start) / run
    enters, leaves = np.minimum(near, far).max(1), np.maximum(near, far).min(1)
    crossed: NDArray[np.bool_] = np.maximum(enters, 0) < np.minimum(leaves, 1)
    return crossed


def listed(links: Sequence[Link], source: str, target: str, room: float) -> Piece:
    """Each link by itself, between the names of its junctions."""
    entries = []
    for start, end, piece in links:
        parts = [lettering.name(start), blocks.with_terminals(piece), lettering.name(end)]
        entries.append(beside(parts, 2))
    column = max(entry.width for entry in entries)
    for entry in entries:
        entry.width = column
    heading = tr(
        "The links of a network from {source} to {target}. Ends with the same name are joined.",
        source=lettering.quoted(source),
        target=lettering.quoted(target),
    )
    lines = [lettering.paragraph(heading, lettering.NAME, room, muted=True)]
    lines += [beside(row, 14) for row in rows(entries, room, 14)]
    return stack(lines, 5, room)
