"""A model shared out over figures, each of which fits a page."""

from collections import Counter, deque
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from relstore.language import tr, trc, trn
from relstore.reporting.diagram import lettering, remarks, symbols
from relstore.reporting.diagram.composing import MOST_BOXES, Composition, Subject, is_block
from relstore.reporting.diagram.geometry import (
    PAGE_HEIGHT,
    PAGE_WIDTH,
    Piece,
    TooLargeError,
    beside,
    stack,
)
from relstore.reporting.diagram.symbols import Look
from relstore.reporting.formatting import Formatter
from relstore.systems.model import Network, System, parts_of

_MOST_PAGES, _MOST_TRIES, _MOST_NAMED = 3, 60, 5


@dataclass(frozen=True)
class Sheet:
    title: str  # not part of the drawing: it is for a caption
    kind: Literal["block diagram", "fault tree"]
    drawing: Piece

    @property
    def blank(self) -> float:
        """The share of its width that is empty on each side."""
        return round(min(left for _, left, _ in self.drawing.parts) / self.drawing.width, 3)


@dataclass(frozen=True)
class Diagram:
    sheets: tuple[Sheet, ...]
    note: str | None  # what was left out, as a sentence


def draw(system: System, *, highlight: Collection[str] = (), most: int = 12) -> Diagram:
    """Lay the model out on at most `most` figures, and stop once they fill three pages.

    `highlight` names the single points of failure.
    """
    subject = Subject(system, _repeated(system), frozenset(highlight), PAGE_HEIGHT)
    under = remarks.remarks(system)
    apart = [(name, 0) for name in remarks.conditions(system)]
    sheets: list[Sheet] = []
    waiting = deque([(system.top, 0)])
    drawn: set[str] = set()
    while waiting and len(sheets) < most:
        if sum(sheet.drawing.height for sheet in sheets) > _MOST_PAGES * PAGE_HEIGHT:
            break
        root, start = waiting.popleft()
        count = len(system.nodes[root].inputs) if root in system.nodes else 0
        room = replace(subject, height=PAGE_HEIGHT - sum(each.height + 10 for each in under))
        figure, shown = _fullest(room, root, range(start, count), drawn)
        title = lettering.tidy(root if sheets else system.name or root)
        if len(shown) < count:
            first, last, whole = map(Formatter().count, (shown.start + 1, shown.stop, count))
            title = tr(
                "{title} ({first} to {last} of {whole})",
                title=title,
                first=first,
                last=last,
                whole=whole,
            )
        kind: Literal["block diagram", "fault tree"]
        kind = "fault tree" if figure.is_tree else "block diagram"
        drawing = stack([figure.piece, *_key(figure), *under], 10, PAGE_WIDTH)
        sheets.append(Sheet(title, kind, drawing))
        drawn |= figure.drawn
        later = dict.fromkeys([*waiting, *((name, 0) for name in figure.folded), *apart])
        under, apart = [], []
        waiting = deque(each for each in later if each[0] not in drawn)
        if shown.stop < count:
            waiting.appendleft((root, shown.stop))
    return Diagram(tuple(sheets), _left_out(list(waiting), len(sheets)))


def _repeated(system: System) -> set[str]:
    """The names that can be reached from the top in more than one way."""
    uses: Counter[str] = Counter()
    waiting = [system.top]
    while waiting:
        name = waiting.pop()
        uses[name] += 1
        if uses[name] <= 2 and name in system.nodes:
            waiting += parts_of(system.nodes[name])
    return {name for name, count in uses.items() if count > 1}


def _fullest(
    subject: Subject, root: str, rest: range, drawn: set[str]
) -> tuple[Composition, range]:
    """As many of the root's inputs as fit, then as many of the nodes under them, level by level."""
    shown = rest[:MOST_BOXES]
    while True:
        try:
            best = Composition(subject, root, shown, {root})
            break
        except TooLargeError:
            if len(shown) <= 1:
                raise
            shown = shown[: len(shown) * 7 // 8]
    nodes, opened, tried = subject.system.nodes, {root}, {root}

    def openable() -> list[str]:
        return [
            name
            for name in dict.fromkeys(best.folded)
            if name not in tried and name not in drawn and is_block(nodes[name]) != best.is_tree
        ]

    tries = 0
    while (level := openable()) and tries < _MOST_TRIES:
        tried.update(level)
        for names in [level, *([name] for name in level if level[1:])]:
            if tries >= _MOST_TRIES:
                break
            # A network is placed by trial, so a large one counts as many tries.
            meshes = (
                node for name in opened.union(names) if isinstance(node := nodes[name], Network)
            )
            tries += 1 + sum(len(mesh.links) for mesh in meshes) // 6
            with suppress(TooLargeError):
                best = Composition(subject, root, shown, opened.union(names))
                opened.update(names)
                if names is level:
                    break
    return best, shown


def _key(figure: Composition) -> list[Piece]:
    meanings = {
        "strong": trc("diagram", "single point of failure"),
        "repeated": tr("one thing, used in several places"),
        "folded": tr("stands for a group"),
    }
    entries = []
    for mark, meaning in meanings.items():
        if any(getattr(look, mark) for look in figure.looks):
            words = lettering.paragraph(meaning, lettering.SMALL, PAGE_WIDTH, muted=True)
            entries.append(beside([symbols.frame(15, 9, Look(**{mark: True})), words], 4))
    return [beside(entries, 16)] if entries else []


def _left_out(waiting: list[tuple[str, int]], figures: int) -> str | None:
    if not waiting:
        return None
    names = [
        tr("the rest of {name}", name=lettering.quoted(name)) if start else lettering.quoted(name)
        for name, start in waiting[:_MOST_NAMED]
    ]
    if more := len(waiting) - len(names):
        names.append(trn("{n} more group", "{n} more groups", more))
    return trn(
        "The drawing stops at {n} figure. Not drawn: {names}.",
        "The drawing stops at {n} figures. Not drawn: {names}.",
        figures,
        names=Formatter().listed(names),
    )
