"""The layout of series and parallel blocks."""

from relstore.reporting.diagram.geometry import Piece, rows
from relstore.reporting.diagram.symbols import circle

LEAD = 9.0
_GAP, _BETWEEN = 12.0, 7.0


def series(members: list[Piece], room: float) -> Piece:
    """Left to right. At the end of a row the wire runs back to the start of the next."""
    if sum(member.width + _GAP for member in members) - _GAP <= room:
        return _row(members)
    lines = [_row(row) for row in rows(members, room - 2 * LEAD, _GAP)]
    right = max(line.width for line in lines) + 2 * LEAD
    whole, y = Piece(right, entry=lines[0].entry), 0.0
    whole.wire((0, whole.entry), (LEAD, whole.entry))
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        whole.put(line, LEAD, y)
        end = LEAD + line.width
        whole.exit = y + line.exit
        if following is None:
            whole.wire((end, whole.exit), (right, whole.exit))
            break
        back = y + line.height + _BETWEEN
        y = back + _BETWEEN
        turn, start = end + LEAD / 2, y + following.entry
        whole.wire(
            *((end, whole.exit), (turn, whole.exit), (turn, back)),
            *((LEAD / 2, back), (LEAD / 2, start), (LEAD, start)),
        )
    return whole


def _row(members: list[Piece]) -> Piece:
    tops, level = [], 0.0
    for member in members:
        tops.append(level - member.entry)
        level += member.exit - member.entry
    shift = -min(tops)
    row, x = Piece(entry=shift, exit=level + shift), 0.0
    for member, top in zip(members, tops, strict=True):
        if x:
            row.wire((x - _GAP, shift + top + member.entry), (x, shift + top + member.entry))
        row.put(member, x, shift + top)
        x += member.width + _GAP
    return row


def parallel(branches: list[Piece], meeting: Piece | None = None) -> Piece:
    """One above another between two rails. `meeting` is a symbol that sits on the right rail."""
    left = LEAD / 2
    widest = max(branch.width for branch in branches)
    half = meeting.width / 2 if meeting else 0
    right = left + widest + 2 * LEAD + half
    whole, y = Piece(right + max(half, left)), 0.0
    entries, exits = [], []
    for branch in branches:
        x = left + LEAD + (widest - branch.width) / 2
        whole.put(branch, x, y)
        entries.append(y + branch.entry)
        exits.append(y + branch.exit)
        whole.wire((left, entries[-1]), (x, entries[-1]))
        whole.wire((x + branch.width, exits[-1]), (right, exits[-1]))
        y += branch.height + _BETWEEN
    middle = (entries[0] + entries[-1]) / 2
    # A wire that just misses a branch looks like a slip of the pen.
    middle = next((entry for entry in entries if abs(entry - middle) < 6), middle)
    whole.entry = whole.exit = middle
    whole.wire((left, entries[0]), (left, entries[-1]))
    whole.wire((right, min(exits[0], middle)), (right, exits[-1]))
    whole.wire((0, middle), (left, middle))
    whole.wire((right, middle), (whole.width, middle))
    if meeting:
        whole.put(meeting, right - half, middle - meeting.entry)
    return whole


def with_terminals(inner: Piece) -> Piece:
    whole = Piece(inner.width + 2 * LEAD)
    whole.put(inner, LEAD, 0)
    whole.wire((2, inner.entry), (LEAD, inner.entry))
    whole.wire((LEAD + inner.width, inner.exit), (whole.width - 2, inner.exit))
    whole.own += [
        circle(2, inner.entry, 2, "plain"),
        circle(whole.width - 2, inner.exit, 2, "plain"),
    ]
    return whole
