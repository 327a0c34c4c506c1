"""What merged cells mean: headings of several rows, captions, and values that rows share."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence, Set

from relstore.sheets.fields import Field
from relstore.sheets.formats.cells import Merge, Sheet, text_of
from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.headings import heading_key
from relstore.spelling import rows_listed, shown

_HEADER_ROWS = 4


def join_header(rows: list[list[str]], at: int, merges: Sequence[Merge], known: Set[str]) -> int:
    """Make one row of a header that takes several, empty the others, and give its position."""
    near = [m for m in merges if abs(m.top - at) < _HEADER_ROWS and _text(rows, m.top, m.left)]
    top, bottom = _header_rows(rows, at, near)
    if top == bottom:
        return at
    stacks = []
    for column in range(max(map(len, rows[top : bottom + 1]))):
        spread = {m.top: m.left for m in near if m.left <= column <= m.right}
        texts = (_text(rows, row, spread.get(row, column)) for row in range(top, bottom + 1))
        stacks.append(list(dict.fromkeys(filter(None, texts))) or [""])
    lowest = [heading_key(stack[-1]) for stack in stacks]
    headings = []
    for stack, own in zip(stacks, lowest, strict=True):
        # "Parts" under "Cost" is not the column of parts.
        qualified = any(heading_key(text) in known for text in (*stack[:-1], " ".join(stack)))
        alone = own in known and lowest.count(own) == 1 and not qualified
        headings.append(stack[-1] if alone else " ".join(stack))
    rows[top : bottom + 1] = [*([] for _ in range(top, bottom)), headings]
    return bottom


def _header_rows(rows: list[list[str]], at: int, merges: Sequence[Merge]) -> tuple[int, int]:
    tall = [m for m in merges if m.top <= at <= m.bottom and 0 < m.bottom - m.top < _HEADER_ROWS]
    if tall:
        return min(m.top for m in tall), min(max(m.bottom for m in tall), len(rows) - 1)
    groups = {
        c for m in merges if m.top == at and m.right > m.left for c in range(m.left, m.right + 1)
    }
    below = _filled(rows, at + 1)
    worded = not any(_text(rows, at + 1, column)[0].isdigit() for column in below)
    if len(below) > 1 and below <= groups and worded and _filled(rows, at) - groups:
        return at, at + 1
    if any(m.top == at - 1 and m.right > m.left for m in merges) and len(_filled(rows, at - 1)) > 1:
        return at - 1, at
    return at, at


def _text(rows: list[list[str]], row: int, column: int) -> str:
    return rows[row][column].strip() if row < len(rows) and column < len(rows[row]) else ""


def _filled(rows: list[list[str]], row: int) -> set[int]:
    return {at for at, cell in enumerate(rows[row] if row < len(rows) else ()) if cell.strip()}


def drop_captions(grid: Grid, sheet: Sheet, warnings: list[str]) -> None:
    """Drop the rows that are one cell across most of the table, such as a month's name."""
    headed = [at for at, heading in enumerate(grid.headings) if heading]
    captions = sorted(
        index
        for merge in sheet.merges
        if sum(merge.left <= at <= merge.right for at in headed) > max(1, len(headed) / 2)
        for index in _covered(grid, merge)
        if sum(map(bool, grid.cells(index))) == 1
    )
    if captions:
        rows = rows_listed([grid.rows[index] for index in captions])
        first = shown("".join(grid.cells(captions[0])))
        warnings.append(f"{grid.source}, {rows}: skipped as a caption across the table ({first}).")
        grid.drop(set(captions))


def fill_down(grid: Grid, sheet: Sheet, fields: Mapping[int, Field], warnings: list[str]) -> None:
    """Give a merged cell's value to each of its rows, unless it is an amount that adds up."""
    once: dict[int, list[int]] = {}
    for merge in sheet.merges:
        at, value = merge.left, sheet.cell(merge.top, merge.left)
        if merge.bottom == merge.top or at >= len(grid.columns) or value == "":
            continue
        covered = _covered(grid, merge)
        if not covered or merge.top < grid.header:
            continue
        if at in fields and _adds_up(fields[at]):
            once.setdefault(at, []).extend([merge.top + 1] if len(covered) > 1 else [])
            continue
        for index in covered:
            row = grid.rows[index] - 1
            grid.columns[at][index] = text_of(value).strip()
            # A copy, since repeated rows may be one list.
            sheet.rows[row] = [*sheet.rows[row], *[""] * (at + 1 - len(sheet.rows[row]))]
            sheet.rows[row][at] = value
    warnings += [
        f"{grid.source}, {rows_listed(sorted(rows))}, column {shown(grid.headings[at])}: a cell "
        "merged over several rows counts once, in the first of them. "
        "If it applies to each row, unmerge it and fill them in."
        for at, rows in once.items()
        if rows
    ]


def _adds_up(field: Field) -> bool:
    return field.kind in ("money", "duration", "number") and "meter" not in field.name


def _covered(grid: Grid, merge: Merge) -> range:
    return range(bisect_left(grid.rows, merge.top + 1), bisect_right(grid.rows, merge.bottom + 1))
