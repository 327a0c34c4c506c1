"""The states of a small system and the transitions between them, saved to a file."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from relstore.language import mark, tr, trc
from relstore.reporting.charts import canvas, saving

Point = NDArray[np.float64]

MOST_STATES = 40
# In inches.
_BOX, _GAP = np.array([1.3, 0.46]), np.array([1.25, 0.26])
_LETTER, _LINE = 0.06, 0.13
_KEY = mark(
    "Each box lists what is down; in a grey one the system has failed. A solid arrow is the "
    "failure of the component\nthat it names, and a dashed one its repair. × gives the speed of "
    "its clock, and p the chance of that outcome."
)


class State(NamedTuple):
    number: int
    down: Sequence[str]
    cause: str | None  # None while the system works
    initial: bool


class Move(NamedTuple):
    source: int
    target: int
    label: str
    repair: bool


def save(name: str, states: Sequence[State], moves: Sequence[Move], path: str) -> None:
    places = _places(states, moves)
    corners = np.array(list(places.values()))
    low, high = corners.min(axis=0) - _BOX / 2 - 0.3, corners.max(axis=0) + _BOX / 2 + 0.3
    width, height = max(high[0] - low[0], canvas.FULL_WIDTH), high[1] - low[1] + 0.7
    with canvas.figure(width, height) as figure:
        figure.set_layout_engine(None)
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set(xlim=(low[0], low[0] + width), ylim=(low[1] - 0.4, high[1] + 0.3))
        axes.set_axis_off()
        axes.text(
            low[0] + 0.3, high[1] + 0.15, canvas.label(name, 80), size=10, va="top", weight="bold"
        )
        axes.text(low[0] + 0.3, low[1] - 0.25, tr(_KEY), color=canvas.MUTED, size=7)
        for state in states:
            _box(axes, state, places[state.number])
        curves = [_curve(move, moves, places) for move in moves]
        taken = [(place, _BOX + 0.2) for place in places.values()]
        for index, (move, curve) in enumerate(zip(moves, curves, strict=True)):
            _arrow(axes, move, curve, places)
            _name(axes, move, curve, curves[:index] + curves[index + 1 :], taken)
        saving.save(figure, path)


def _places(states: Sequence[State], moves: Sequence[Move]) -> dict[int, Point]:
    """A column for each number of steps from the start, each state near those that lead to it."""
    places: dict[int, Point] = {}
    rows = {state.number: 0.0 for state in states if state.initial}
    column = 0
    # The more arrows to a state, the more room their names need.
    room = np.clip(len(moves) / len(states) / 1.4, 1, 1.6) ** np.array([1, 2.5])
    while rows:
        for row, number in enumerate(sorted(rows, key=rows.__getitem__)):
            places[number] = np.array([column, (len(rows) - 1) / 2 - row]) * (_BOX + _GAP * room)
        sources: dict[int, list[float]] = {}
        for move in moves:
            if move.source in rows and move.target not in places:
                sources.setdefault(move.target, []).append(-places[move.source][1])
        rows, column = (
            {number: float(np.mean(each)) for number, each in sources.items()},
            column + 1,
        )
    return places


def _box(axes: Axes, state: State, place: Point) -> None:
    works = state.cause is None
    box = FancyBboxPatch(
        tuple(place - _BOX / 2),
        _BOX[0],
        _BOX[1],
        boxstyle="round,pad=0,rounding_size=0.12" if works else "square,pad=0",
        facecolor="white" if works else "#d5d9dd",
        edgecolor=canvas.INK,
        linewidth=1.1 if works else 0.5,
        zorder=3,
    )
    axes.add_patch(box)
    down = ", ".join(state.down) or trc("chart", "all up")
    text = canvas.label(f"{state.number}: {down}", 22)
    if state.cause:
        cause = " ".join(canvas.label(state.cause, 200).split())
        text += f"\n({cause if len(cause) <= 20 else cause[:19] + '…'})"
    axes.text(place[0], place[1], text, ha="center", va="center", size=7, zorder=4)


def _curve(move: Move, moves: Sequence[Move], places: dict[int, Point]) -> Point:
    """Points along an arc, bent to clear any others between the same two states."""
    start, end = places[move.source], places[move.target]
    alike = [each for each in moves if each[:2] == move[:2]]
    bend = 0.3 * alike.index(move) + 0.15 * any(x[:2] == (move.target, move.source) for x in moves)
    columns = len(
        {x for x, _ in places.values() if min(start[0], end[0]) < x <= max(start[0], end[0])}
    )
    if columns:
        # From side to side, so that an arrow does not pass behind its neighbours' boxes.
        side = np.array([np.sign(end[0] - start[0]) * _BOX[0] / 2, 0])
        tilt = np.array([0, np.clip((end - start)[1] / 14, -0.15, 0.15)])
        shift = np.array([0, np.sign(side[0]) * min(bend, 0.15) / 3])
        start, end = start + side + tilt + shift, end - side - tilt + shift
    if columns > 1:
        bend += 0.7
    elif not columns and any(
        x == start[0] and min(start[1], end[1]) < y < max(start[1], end[1])
        for x, y in places.values()
    ):
        bend += 1.8
    across = (end - start)[::-1] * [-1, 1] / (np.hypot(*(end - start)) or 1)
    u = np.linspace(0, 1, 41)[:, None]
    return np.asarray(start + u * (end - start) + 2 * u * (1 - u) * bend * across)


def _arrow(axes: Axes, move: Move, curve: Point, places: dict[int, Point]) -> None:
    centres = places[move.source], places[move.target]
    outside = [(np.abs(curve - centre) > _BOX / 2 - 0.03).any(axis=1) for centre in centres]
    shown = curve[outside[0] & outside[1]]
    if len(shown) < 3:
        return
    tone = canvas.ACCENT if move.repair else canvas.INK
    axes.plot(*shown[:-1].T, color=tone, lw=0.7, linestyle=(0, (4, 2) if move.repair else ()))
    head = Path(shown[-3::2])
    axes.add_patch(
        FancyArrowPatch(path=head, arrowstyle="-|>", mutation_scale=9, color=tone, lw=0, zorder=4)
    )


def _name(
    axes: Axes, move: Move, curve: Point, others: list[Point], taken: list[tuple[Point, Point]]
) -> None:
    """On its arrow, where it covers least."""
    text = canvas.label(move.label, 18)
    lines = text.split("\n")
    size = np.array([_LETTER * max(map(len, lines)) + 0.06, _LINE * len(lines) + 0.02])
    points = np.concatenate([np.empty((0, 2)), *others])

    def covered(step: int) -> float:
        spot = curve[step]
        clashes = sum(bool((abs(spot - at) < (size + its) / 2).all()) for at, its in taken)
        crossed = (abs(points - spot) < size / 2 + 0.02).all(axis=1).sum()
        return float(100 * clashes + crossed + abs(step - 20) / 20)

    spot = curve[min(range(5, 36), key=covered)]
    taken.append((spot, size))
    axes.text(
        spot[0],
        spot[1],
        text,
        ha="center",
        va="center",
        size=6.5,
        color=canvas.ACCENT if move.repair else canvas.INK,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.6},
    )
