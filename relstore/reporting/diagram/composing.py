"""One figure of a model: the chosen nodes drawn in full, and the others as named boxes."""

from collections.abc import Collection
from dataclasses import dataclass, field

from relstore.language import tr, trc
from relstore.reporting.diagram import blocks, networks, remarks, symbols, trees
from relstore.reporting.diagram.geometry import PAGE_WIDTH, Piece, TooLargeError
from relstore.reporting.diagram.symbols import Look
from relstore.reporting.formatting import Formatter
from relstore.systems.model import Constant, Dependency, Gate, Network, Node, System

MOST_BOXES = 220
_NARROWEST = 90.0


def is_block(node: Node | None) -> bool:
    return isinstance(node, Network) or (isinstance(node, Gate) and node.block)


@dataclass(frozen=True)
class Subject:
    system: System
    repeated: Collection[str]
    highlight: Collection[str]
    height: float  # that a figure may take
    boxes: dict[tuple[str, Look], Piece] = field(default_factory=dict)


class Composition:
    """The inputs `shown` of the node `root`. Raises TooLargeError if they do not fit a page."""

    def __init__(self, subject: Subject, root: str, shown: range, opened: Collection[str]) -> None:
        self._subject, self._root, self._shown, self._opened = subject, root, shown, opened
        self._nodes = subject.system.nodes
        self._count = 0
        self.drawn: set[str] = set()
        self.folded: list[str] = []
        self.looks: set[Look] = set()
        node = self._nodes.get(root)
        self.is_tree = node is not None and not is_block(node)
        if self.is_tree:
            self.piece = self._tree(root, PAGE_WIDTH)
        else:
            self.piece = self._whole_block(node)
        if self.piece.height > subject.height or self.piece.width > PAGE_WIDTH:
            raise TooLargeError

    def _box(self, name: str, *, folded: bool = False) -> Piece:
        self._count += 1
        if self._count > MOST_BOXES:
            raise TooLargeError
        subject, node = self._subject, self._nodes.get(name)
        if folded:
            self.folded.append(name)
        repeated = name in subject.repeated and (folded or node is None)
        look = Look(name in subject.highlight, repeated, folded)
        self.looks.add(look)
        if (name, look) not in subject.boxes:
            note = ""
            if isinstance(node, Constant):
                note = tr("set to failed") if node.failed else tr("set to working")
            elif isinstance(node, Dependency):
                note = tr("never fails itself")
            elif isinstance(node, Gate) and node.kind == "standby":
                note = remarks.dormancy(subject.system, node)
            subject.boxes[name, look] = symbols.box(name, look, note)
        return subject.boxes[name, look]

    def _span(self, name: str) -> slice:
        return slice(self._shown.start, self._shown.stop) if name == self._root else slice(None)

    def _with_the_rest(self, name: str, pieces: list[Piece], *, tree: bool) -> list[Piece]:
        """Add a box for the inputs that earlier figures show, and one for those still to come."""
        if name != self._root:
            return pieces

        def rest(count: int, words: str) -> list[Piece]:
            if not count:
                return []
            look = Look(folded=True)
            self.looks.add(look)
            box = symbols.box(words, look)
            return [trees.event(box, symbols.transfer()) if tree else box]

        show = Formatter()
        later = len(self._nodes[name].inputs) - self._shown.stop
        earlier = self._shown.start
        before = rest(earlier, trc("diagram", "{count} earlier", count=show.count(earlier)))
        after = rest(later, trc("diagram", "{count} more", count=show.count(later)))
        return [*before, *pieces, *after]

    def _whole_block(self, node: Node | None) -> Piece:
        room = PAGE_WIDTH - 2 * blocks.LEAD
        if not isinstance(node, Network):
            return blocks.with_terminals(self._block(self._root, room))
        self.drawn.add(self._root)
        links = self._links(self._root, node, room)
        if len(links) == len(node.links):
            try:
                return blocks.with_terminals(networks.graph(links, node.source, node.target, room))
            except TooLargeError:
                if len(self._opened) > 1:
                    raise
        return networks.listed(links, node.source, node.target, PAGE_WIDTH)

    def _links(self, name: str, node: Network, room: float) -> list[networks.Link]:
        links = node.links[self._span(name)]
        return [(start, end, self._block(each, room / 2)) for start, end, each in links]

    def _block(self, name: str, room: float) -> Piece:
        node = self._nodes.get(name)
        if node is None or isinstance(node, Constant | Dependency):
            return self._box(name)
        if name not in self._opened or not is_block(node):
            return self._box(name, folded=True)
        if room < _NARROWEST:
            raise TooLargeError
        self.drawn.add(name)
        if isinstance(node, Network):
            return networks.graph(self._links(name, node, room), node.source, node.target, room)
        count = len(node.inputs)
        meeting = symbols.voter(count - node.k + 1, count) if node.kind == "at_least" else None
        if node.kind == "standby":
            meeting = symbols.switch(remarks.dormancy(self._subject.system, node))
        margin = (2 if node.kind == "or" else 3) * blocks.LEAD + (meeting.width if meeting else 0)
        members = [self._block(each, room - margin) for each in node.inputs[self._span(name)]]
        members = self._with_the_rest(name, members, tree=False)
        if node.kind == "or":
            return blocks.series(members, room)
        return blocks.parallel(members, meeting)

    def _tree(self, name: str, room: float) -> Piece:
        node = self._nodes.get(name)
        if node is None:
            return trees.event(self._box(name), symbols.basic_event())
        if isinstance(node, Constant | Dependency):
            return trees.event(self._box(name), symbols.house_event())
        if (
            not isinstance(node, Gate)
            or node.block
            or name not in self._opened
            or name in self.drawn
        ):
            return trees.event(self._box(name, folded=True), symbols.transfer())
        if room < _NARROWEST:
            raise TooLargeError
        self.drawn.add(name)
        unnamed = node.anonymous and name != self._root and name not in self._subject.repeated
        head = trees.event(*([] if unnamed else [self._box(name)]), symbols.gate(node))
        inputs = [self._tree(each, room - trees.SPINE) for each in node.inputs[self._span(name)]]
        return trees.branch(head, self._with_the_rest(name, inputs, tree=True), room)
