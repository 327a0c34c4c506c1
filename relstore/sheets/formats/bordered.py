"""A list printed with bars and dashed lines around its cells, as SAP exports one."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from relstore.errors import RelstoreError
from relstore.sheets.formats.limits import check_columns, check_length
from relstore.spelling import rows_listed

_RULE = re.compile(r"[|+]?-{3}[-|+]*")
_LINE_END = re.compile(r"\r\n?|\n")
_SAMPLE = 1 << 16
_BLOCK = 1000


def bar_positions(text: str) -> list[int] | None:
    """Where the bars stand in the headings of such a list; None for any other text."""
    lines = [line.strip() for line in _LINE_END.split(text[:_SAMPLE])]
    boxed = [
        x for x in lines if x[:1] == x[-1:] == "|" and x.count("|") > 2 and not _RULE.fullmatch(x)
    ]
    rules = [at for at, line in enumerate(lines) if _RULE.fullmatch(line)]
    if not boxed or not rules or abs(lines.index(boxed[0]) - rules[0]) > 20:
        return None
    counts = Counter(line.count("|") for line in boxed)
    header = next(line for line in boxed if line.count("|") == counts.most_common(1)[0][0])
    return [at for at, sign in enumerate(header) if sign == "|"]


def bordered_rows(
    text: str, bars: list[int], source: str, warnings: list[str]
) -> Iterator[list[list[str]]]:
    """Blocks of rows, one for each line. Quotes mean nothing here."""
    check_columns(len(bars) - 1, source)
    block: list[list[str]] = []
    outside = []
    begun = False
    for number, line in enumerate(map(str.strip, _LINE_END.split(text)), 1):
        cells: list[str] = []
        if not line or _RULE.fullmatch(line):
            pass
        elif line[0] == "|" and line.count("|") > 2:
            if line[-1] != "|":
                raise RelstoreError(
                    f"{source}, row {number}: the line does not end with a bar, as the others do. "
                    "Mend it, or export the list again."
                )
            cells, begun = _cells(line, bars), True
            check_length(max(map(len, cells)), f"{source}, row {number}")
        elif begun:
            outside.append(number)
        else:
            cells = [line.strip("| ")]
        block.append(cells)
        if len(block) == _BLOCK:
            yield block
            block = []
    yield block
    if outside:
        warnings.append(f"{source}: skipped {rows_listed(outside)}, outside the table's borders.")


def _cells(line: str, bars: list[int]) -> list[str]:
    cells = line[1:-1].split("|")
    if (
        len(cells) >= len(bars)
        and len(line) == bars[-1] + 1
        and all(line[at] == "|" for at in bars)
    ):
        cells = [line[left + 1 : right] for left, right in pairwise(bars)]  # a text holds a bar
    # SAP marks a total with stars, and a subtotal keeps the name of its group.
    if re.match(r"\*+(?: |$)", cells[0].strip()) and not all(map(str.strip, cells)):
        return [
            "Total:",
            *(cell if re.fullmatch(r"[\d\s.,-]*", cell) else "" for cell in cells[1:]),
        ]
    return cells
