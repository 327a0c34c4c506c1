"""What a layout is made of. Lengths are in points, and y runs down the page."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

Point = tuple[float, float]
Pen = Literal["wire", "plain", "strong", "solid"]

PAGE_WIDTH, PAGE_HEIGHT = 490.0, 560.0


class TooLargeError(Exception):
    """This much does not fit in the room given; the caller tries with less."""


@dataclass(frozen=True)
class Stroke:
    """An open line if the pen is `wire`, else a filled outline."""

    points: tuple[Point, ...]
    pen: Pen = "wire"


@dataclass(frozen=True)
class Words:
    """One line of text, by the middle of its top edge."""

    text: str
    x: float
    y: float
    size: float
    muted: bool = False


@dataclass
class Piece:
    """A rectangle of drawing, which holds its marks and smaller pieces.

    In a block diagram the wire comes in on the left at the height `entry` and leaves on the right
    at `exit`. In a fault tree it comes in on top, `entry` from the left.
    """

    width: float = 0
    height: float = 0
    entry: float = 0
    exit: float = 0
    # A bare box, which a wire may meet from any side.
    bare: bool = False
    own: list[Stroke | Words] = field(default_factory=list)
    parts: list[tuple["Piece", float, float]] = field(default_factory=list)

    def put(self, part: "Piece", x: float, y: float) -> None:
        self.parts.append((part, x, y))
        self.width = max(self.width, x + part.width)
        self.height = max(self.height, y + part.height)

    def wire(self, *points: Point) -> None:
        self.own.append(Stroke(points))

    def marks(self, x: float = 0, y: float = 0) -> Iterator[Stroke | Words]:
        for mark in self.own:
            if isinstance(mark, Words):
                yield replace(mark, x=mark.x + x, y=mark.y + y)
            else:
                yield Stroke(tuple((a + x, b + y) for a, b in mark.points), mark.pen)
        for part, across, down in self.parts:
            yield from part.marks(x + across, y + down)


def rows(pieces: list[Piece], room: float, gap: float) -> list[list[Piece]]:
    """The pieces in their order, on the fewest rows, and those about equally full."""
    widest = max(piece.width for piece in pieces)
    if widest > room:
        raise TooLargeError
    best = _filled(pieces, room, gap)
    while len(best) > 1 and (room := room - 20) >= widest:
        narrower = _filled(pieces, room, gap)
        if len(narrower) > len(best):
            break
        best = narrower
    return best


def _filled(pieces: list[Piece], room: float, gap: float) -> list[list[Piece]]:
    filled: list[list[Piece]] = [[]]
    used = 0.0
    for piece in pieces:
        if used + piece.width > room:
            filled.append([])
            used = 0
        filled[-1].append(piece)
        used += piece.width + gap
    return filled


def stack(pieces: list[Piece], gap: float, width: float) -> Piece:
    """One under another, centred."""
    whole, y = Piece(width), 0.0
    for piece in pieces:
        whole.put(piece, (width - piece.width) / 2, y)
        y += piece.height + gap
    return whole


def beside(pieces: list[Piece], gap: float) -> Piece:
    """One after another, with their middles level."""
    whole, x = Piece(height=max(piece.height for piece in pieces)), 0.0
    for piece in pieces:
        whole.put(piece, x, (whole.height - piece.height) / 2)
        x += piece.width + gap
    return whole
