"""What page one holds, and how tall it prints. Lengths, in points, follow print.css."""

import re
from dataclasses import dataclass

from relstore.reporting.diagram.lettering import width
from relstore.reporting.tables import Cell, Table

_EM, _WIDTH, _RULE = 8.8, 498.0, 0.75
# A4 less its margins, the banner, title and heading, and room for a long title or scope.
_ROOM = 585.0
_BOLD = 1.16  # times as wide
_BREAK = re.compile(r"[ \t\r\n]+")


@dataclass(frozen=True)
class Point:
    code: str
    heading: str
    lines: list[str]


@dataclass(frozen=True)
class Group:
    name: str | None
    points: list[Point]


@dataclass
class Summary:
    actions: list[Point]
    changes: Group | None  # the period against the one before
    to_date: str | None  # the heading of all that follows the changes
    tiles: list[tuple[str, Cell]]
    table: Table | None
    groups: list[Group]

    @property
    def dense(self) -> bool:
        """Whether it needs smaller print to stay on one page."""
        return self._height(_Print(1.03 * _EM, 1.45, 0.45)) > _ROOM

    @property
    def overflows(self) -> bool:
        """Even in the smaller print."""
        return self._height(_Print(0.9 * _EM, 1.3, 0.3)) > _ROOM

    def _height(self, text: "_Print") -> float:
        height = _heading(self.to_date) + _tiles(self.tiles) + _table(self.table)
        if self.actions:
            height += text.height(self.actions, 7.5, 2.9) + 1.5 * text.size
        for group in filter(None, [self.changes, *self.groups]):
            margin = 0.15 if group.name else 0.6
            height += _heading(group.name) + text.height(group.points, 8.5, 1) + margin * text.size
        return height


@dataclass(frozen=True)
class _Print:
    size: float
    leading: float
    padding: float

    def height(self, points: list[Point], label: float, gaps: float) -> float:
        """`label` is the width of the headings and `gaps` the blank width, both in ems."""
        size, height = self.size, 0.0
        for point in points:
            said = sum(_lines(line, size, _WIDTH - (label + gaps) * size) for line in point.lines)
            lines = max(said, _lines(point.heading, size * _BOLD, label * size))
            height += size * (lines * self.leading + 2 * self.padding) + _RULE
        return height


def _lines(text: str, size: float, room: float) -> int:
    lines, used, space = 1, 0.0, width(" ", size)
    for word in _BREAK.split(text):
        needed = width(word, size)
        if used and used + needed > room:
            lines, used = lines + 1, 0
        # A word too long for a line is broken where it must be.
        lines += int(needed // room)
        used += needed % room + space
    return lines


def _heading(text: str | None) -> float:
    size = 1.12 * _EM
    return size * (0.7 + 1.2 * _lines(text, size * _BOLD, _WIDTH)) if text else 0


def _tiles(tiles: list[tuple[str, Cell]]) -> float:
    if not tiles:
        return 0
    room, small = (_WIDTH + 0.6 * _EM) / len(tiles) - 2.1 * _EM, 0.82 * _EM
    tallest = max(
        small * (_lines(label, small, room) + _lines(cell.note or "", small, room))
        + 1.4 * _EM * _lines(cell.text, _EM * (1 if cell.missing else 1.4 * _BOLD), room)
        for label, cell in tiles
    )
    return 1.45 * tallest + 2.5 * _EM


def _table(table: Table | None) -> float:
    if not table:
        return 0
    size, note = 0.94 * _EM, 0.85 * _EM
    # The figures cannot wrap, and leave the names what is left.
    figures = sum(
        1.1 * size
        + max(
            max(width(text, size), width(under or "", 0.82 * size))
            for text, under in [
                (column.heading, column.note),
                *((row.cells[at].text, row.cells[at].note) for row in table.rows),
            ]
        )
        for at, column in enumerate(table.columns)
        if at
    )
    room = max(min(0.3 * _WIDTH, _WIDTH - figures) - 1.1 * size, 5 * size)
    rows = [1.82, *(max(1.82, _lines(row.cells[0].text, size, room)) for row in table.rows)]
    return (
        sum(size * (1.25 * lines + 0.7) + _RULE for lines in rows)
        + sum(note * (0.35 + 1.45 * _lines(text, note, _WIDTH)) for text in table.notes)
        + _EM
    )
