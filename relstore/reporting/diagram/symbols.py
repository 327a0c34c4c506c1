"""Boxes and the symbols of fault trees. A new kind of gate needs one row in `_GATES`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from relstore.language import mark, tr
from relstore.reporting.diagram import lettering
from relstore.reporting.diagram.geometry import Pen, Piece, Point, Stroke, Words
from relstore.systems.model import Gate

_PAD = 3.5
_GATE_HEIGHT = 24.0


@dataclass(frozen=True)
class Look:
    """How a box is marked. No mark relies on colour."""

    strong: bool = False
    repeated: bool = False
    folded: bool = False


def _rectangle(left: float, top: float, right: float, bottom: float, pen: Pen) -> Stroke:
    return Stroke(((left, top), (right, top), (right, bottom), (left, bottom)), pen)


def frame(wide: float, high: float, look: Look) -> Piece:
    piece = Piece(wide, high, high / 2, high / 2, bare=True)
    piece.own.append(_rectangle(0, 0, wide, high, "strong" if look.strong else "plain"))
    if look.folded:
        piece.own += [_rectangle(x, 0, x + 0.4, high, "solid") for x in (2, wide - 2.4)]
    if look.repeated:
        piece.own.append(Stroke(((wide - 5, 0), (wide, 0), (wide, 5)), "solid"))
    return piece


def box(name: str, look: Look, note: str = "") -> Piece:
    title = lettering.name(name)
    room = max(title.width, 76)
    under = lettering.paragraph(lettering.tidy(note), lettering.SMALL, room, muted=True)
    wide = max(title.width, under.width, 16) + 2 * _PAD + 4 * (look.folded or look.repeated)
    piece = frame(wide, max(title.height, 8) + under.height + 2 * _PAD, look)
    piece.put(title, (wide - title.width) / 2, _PAD)
    piece.put(under, (wide - under.width) / 2, _PAD + title.height)
    return piece


def circle(x: float, y: float, radius: float, pen: Pen) -> Stroke:
    sides = 8 if radius < 2 else 20
    turns = (2 * math.pi * side / sides for side in range(sides))
    return Stroke(tuple((x + radius * math.cos(a), y + radius * math.sin(a)) for a in turns), pen)


def dot(x: float, y: float) -> Stroke:
    return circle(x, y, 1.6, "solid")


def _curve(start: Point, pull: Point, end: Point) -> tuple[Point, ...]:
    def along(axis: int, t: float) -> float:
        return (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * pull[axis] + t * t * end[axis]

    return tuple((along(0, step / 8), along(1, step / 8)) for step in range(9))


# Outlines are drawn in a unit square, with the output on top.
def _and() -> list[Stroke]:
    dome = _curve((0, 0.5), (0.02, 0.02), (0.5, 0)) + _curve((0.5, 0), (0.98, 0.02), (1, 0.5))
    return [Stroke((*dome, (1, 0.9), (0, 0.9)), "plain"), Stroke(((0.5, 0.9), (0.5, 1)))]


def _or(foot: float = 1) -> list[Stroke]:
    sides = _curve((0, foot), (-0.04, 0.22), (0.5, 0)) + _curve((0.5, 0), (1.04, 0.22), (1, foot))
    base = _curve((1, foot), (0.5, foot - 0.3), (0, foot))
    return [Stroke(sides + base, "plain"), Stroke(((0.5, foot - 0.15), (0.5, 1)))]


def _xor() -> list[Stroke]:
    return [*_or(0.9), Stroke(_curve((0, 1), (0.5, 0.7), (1, 1)))]


def _not() -> list[Stroke]:
    body = Stroke(((0.5, 0.2), (0.92, 0.3), (0.92, 0.8), (0.08, 0.8), (0.08, 0.3)), "plain")
    return [circle(0.5, 0.1, 0.1, "plain"), body, Stroke(((0.5, 0.8), (0.5, 1)))]


def _barred(outline: Callable[[], list[Stroke]], y: float) -> Callable[[], list[Stroke]]:
    """A priority gate is its plain relative with a bar across the foot."""
    return lambda: [*outline(), _rectangle(0, y, 1, y + 0.015, "solid")]


def _seq() -> list[Stroke]:
    shaft = _rectangle(0.2, 0.76, 0.7, 0.775, "solid")
    head = Stroke(((0.66, 0.7), (0.82, 0.768), (0.66, 0.835)), "solid")
    return [*_square(), shaft, head]


def _square() -> list[Stroke]:
    body = _rectangle(0, 0.2, 1, 0.9, "plain")
    return [Stroke(((0.5, 0), (0.5, 0.2))), body, Stroke(((0.5, 0.9), (0.5, 1)))]


_GATES: dict[str, tuple[Callable[[], list[Stroke]], str]] = {
    "and": (_and, mark("AND")),
    "or": (_or, mark("OR")),
    "at_least": (_or, "{k}/{n}"),
    "xor": (_xor, "XOR"),
    "not": (_not, mark("NOT")),
    "pand": (_barred(_and, 0.76), "PAND"),
    "por": (_barred(_or, 0.72), "POR"),
    "seq": (_seq, "SEQ"),
    "standby": (_square, mark("SPARE")),
}


def gate(node: Gate) -> Piece:
    outline, pattern = _GATES[node.kind]
    word = tr(pattern, k=node.k, n=len(node.inputs))
    wide = max(24, lettering.width(word, lettering.SMALL) * 1.3 + 6)
    piece = Piece(wide, _GATE_HEIGHT)
    for stroke in outline():
        points = tuple((x * wide, y * _GATE_HEIGHT) for x, y in stroke.points)
        piece.own.append(Stroke(points, stroke.pen))
    piece.own.append(Words(word, wide / 2, 9, lettering.SMALL))
    return piece


def basic_event() -> Piece:
    return Piece(11, 11, own=[circle(5.5, 5.5, 5.5, "plain")])


def house_event() -> Piece:
    return Piece(12, 11, own=[Stroke(((6, 0), (12, 4), (12, 11), (0, 11), (0, 4)), "plain")])


def transfer() -> Piece:
    return Piece(13, 11, own=[Stroke(((6.5, 0), (13, 11), (0, 11)), "plain")])


def switch(word: str) -> Piece:
    """Where the branches of a standby block meet: a changeover contact, set to the first."""
    text = lettering.width(word, lettering.SMALL)
    piece = frame(text + 25, 14, Look())
    arm = Stroke(((5, 3.7), (15, 6.7), (15, 7.3), (5, 4.3)), "solid")
    contacts = [circle(x, y, 1.1, "solid") for x, y in ((5, 4), (5, 10), (15, 7))]
    piece.own += [arm, *contacts, Words(word, 20 + text / 2, 3, lettering.SMALL)]
    return piece


def voter(needed: int, of: int) -> Piece:
    """Where the branches of a k-of-n block meet."""
    word = tr("{part} of {whole}", part=needed, whole=of)
    wide = lettering.width(word, lettering.SMALL) + 12
    left = _curve((7, 14), (-7, 7), (7, 0))
    right = _curve((wide - 7, 0), (wide + 7, 7), (wide - 7, 14))
    own: list[Stroke | Words] = [
        Stroke(left + right, "plain"),
        Words(word, wide / 2, 3, lettering.SMALL),
    ]
    return Piece(wide, 14, 7, 7, own=own)
