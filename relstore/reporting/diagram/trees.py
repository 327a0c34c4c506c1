"""The layout of fault trees."""

from relstore.reporting.diagram.geometry import Piece, rows

SPINE = 8.0
_GAP, _STEM = 7.0, 6.0


def event(*parts: Piece) -> Piece:
    """A box and the symbol under it, joined by a short stem."""
    wide = max(part.width for part in parts)
    whole, y = Piece(wide, entry=wide / 2), 0.0
    for part in parts:
        if y:
            whole.wire((wide / 2, y - _STEM / 2), (wide / 2, y))
        whole.put(part, (wide - part.width) / 2, y)
        y += part.height + _STEM / 2
    return whole


def branch(head: Piece, inputs: list[Piece], room: float) -> Piece:
    """A gate over its inputs. Further rows of inputs hang from a line down the left side."""
    fits = sum(piece.width + _GAP for piece in inputs) - _GAP <= room
    lines = [inputs] if fits else rows(inputs, room - SPINE, _GAP)
    below, y = Piece(), 0.0
    ends = []
    for line in lines:
        x, stems = (0.0 if fits else SPINE), []
        for piece in line:
            below.put(piece, x, y + _STEM)
            stems.append(x + piece.entry)
            below.wire((stems[-1], y), (stems[-1], y + _STEM))
            x += piece.width + _GAP
        below.wire((stems[0] if fits else 0, y), (stems[-1], y))
        ends.append((stems, y))
        y = below.height + 2 * _STEM
    if not fits:
        below.wire((0, 0), (0, ends[-1][1]))
    stems = ends[0][0]
    middle = (stems[0] + stems[-1]) / 2
    middle = next((stem for stem in stems if abs(stem - middle) < 8), middle)
    shift = max(0, head.entry - middle)
    whole = Piece(entry=middle + shift)
    whole.put(head, whole.entry - head.entry, 0)
    whole.wire((whole.entry, head.height), (whole.entry, head.height + _STEM))
    whole.put(below, shift, head.height + _STEM)
    return whole
