"""From text to rows of cells: separators, line ends and quotes."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import suppress

from relstore.errors import RelstoreError
from relstore.progress import advance
from relstore.sheets.formats.limits import CELL_LENGTH, COLUMNS, check_columns, check_length

Rows = list[list[str]]

_SEPARATORS = ",;\t|"
_ONE_COLUMN = "\x1f"  # a separator that no table holds
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n|\Z)', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n?|\n")
_BLOCK = 1 << 15  # small enough that the rows of a block die young and cost no collections
_SAMPLE = 1 << 16


def split_text(
    text: str, source: str, known_headings: Callable[[Rows], int]
) -> tuple[str, Iterator[Rows]]:
    """The separator, and the rows in blocks. Empty lines are rows; a `sep=` line is not."""
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _choose_separator(text[:_SAMPLE], known_headings)
    return separator, _Splitter(text, separator, source).blocks()


def _choose_separator(sample: str, known_headings: Callable[[Rows], int]) -> str:
    """The one that reveals most headings; failing that, the one that gives the evenest rows."""

    def merit(separator: str) -> tuple[int, int, int]:
        lines = io.StringIO(sample, newline="")
        rows = [row for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if row]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        width, count = max(widths.items(), key=lambda item: item[::-1], default=(1, 0))
        known = known_headings(rows)
        if known == 1 and not known_headings([row for row in rows if len(row) > 1]):
            return known, -1, 0  # the only heading stands alone, so "1,5" below it is one cell
        return known, count, width

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] > 0 else _ONE_COLUMN


class _Splitter:
    """Splits with the csv module, and cell by cell only where quotes break its rules."""

    def __init__(self, text: str, separator: str, source: str) -> None:
        self.text, self.separator, self.source = text, separator, source
        self.row = 0
        stop = re.escape(separator) + r"\r\n"
        end = rf"[ \xa0]*(?=[{stop}]|\Z)"
        doubled = re.compile(rf'"([^"]*(?:""[^"]*)*)"{end}'), '""'
        slashed = re.compile(rf'"((?:[^"\\]|\\"|\\(?!"))*)"{end}'), '\\"'
        # R and some databases write a quote inside a cell as \".
        self.slashes = re.search(rf'\\"(?:[^{stop}"]|"{end})', text) is not None
        self.slashes = self.slashes and not self._is_standard()
        self.quoted = (slashed, doubled) if self.slashes else (doubled, slashed)
        self.plain = re.compile(rf"[^{stop}]*")
        self.opening = re.compile(r'[ \xa0]*(?=")')
        # Typed by hand: `"Big" hose`, and `"a 5" hose, bent"`.
        closed_later = rf'[^"\r\n]*[^" {stop}]"{end}'
        self.starts_quoted = re.compile(
            rf'(?:"[^"\r\n]*"[^"{stop}]*)+(?=[{stop}]|\Z)(?!{closed_later})'
        )
        self.undoubled = re.compile(rf'"((?:(?![{stop}] *")[^\r\n])*?)"{end}')

    def blocks(self) -> Iterator[Rows]:
        start = 0
        while start < len(self.text):
            line_end = _LINE_END.search(self.text, start + _BLOCK)
            stop = line_end.end() if line_end else len(self.text)
            first = start
            rows = self._by_the_rules(self.text[start:stop])
            if rows is None:
                rows = []
                while start < stop:
                    cells, start = self._row_at(start, self.row + len(rows) + 1)
                    rows.append(cells)
            start = max(start, stop)
            if start - first > CELL_LENGTH or max(map(len, rows), default=0) > COLUMNS:
                self._check_limits(rows)
            self.row += len(rows)
            advance("Reading", min(start, len(self.text)), len(self.text))
            yield rows

    def _is_standard(self) -> bool:
        """Whether doubled quotes explain the whole text, so that a backslash is only text."""
        lines = io.StringIO(self.text, newline="")
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
        try:
            deque(reader, maxlen=0)
        except csv.Error:
            return False
        return True

    def _check_limits(self, rows: Rows) -> None:
        for number, cells in enumerate(rows, self.row + 1):
            while len(cells) > COLUMNS and not cells[-1]:
                cells.pop()
            check_columns(len(cells), f"{self.source}, row {number}")
            check_length(max(map(len, cells), default=0), f"{self.source}, row {number}")

    def _by_the_rules(self, block: str) -> Rows | None:
        if (self.slashes and '\\"' in block) or '\xa0"' in block:
            return None
        lines = io.StringIO(block, newline="")
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            rows = list(reader)
            if reader.line_num > len(rows):
                for number, cells in enumerate(rows, self.row + 1):
                    self._refuse_swallowed(cells, number)
            return rows
        return None

    def _row_at(self, position: int, number: int) -> tuple[list[str], int]:
        cells = []
        while True:
            cell, position = self._cell_at(position, number)
            cells.append(cell)
            if not self.text.startswith(self.separator, position):
                break
            position += 1
        self._refuse_swallowed(cells, number)
        return cells, position + (2 if self.text.startswith("\r\n", position) else 1)

    def _cell_at(self, position: int, number: int) -> tuple[str, int]:
        opening = self.opening.match(self.text, position)
        if not opening:
            plain = self.plain.match(self.text, position)
            assert plain is not None
            return plain[0], plain.end()
        for pattern, escape in self.quoted:
            if match := pattern.match(self.text, opening.end()):
                return match[1].replace(escape, '"'), match.end()
        if match := self.starts_quoted.match(self.text, opening.end()):
            return match[0], match.end()
        if match := self.undoubled.match(self.text, opening.end()):
            return match[1], match.end()
        raise self._unclosed(number)

    def _refuse_swallowed(self, cells: list[str], number: int) -> None:
        """Two stray quotes make valid CSV of the rows between them; notice rows inside a cell."""
        for at, cell in enumerate(cells):
            if "\n" not in cell and "\r" not in cell:
                continue
            own, *others = (line.split(self.separator) for line in _LINE_END.split(cell))
            own = cells[:at] + own
            others[-1] += cells[at + 1 :]
            width = max(2, len(cells))
            if len(own) >= width and any(len(row) >= width and _alike(own, row) for row in others):
                raise self._unclosed(number)

    def _unclosed(self, number: int) -> RelstoreError:
        return RelstoreError(
            f'{self.source}, row {number}: a cell opens with a quote (") that is not closed, '
            "so the rows after it would be lost inside that cell. Close the quote or remove it."
        )


def _alike(one: list[str], other: list[str]) -> bool:
    """Whether two rows hold figures in much the same places, as two records of a table do."""
    pairs = [
        (any(map(str.isdigit, a)), any(map(str.isdigit, b)))
        for a, b in zip(one, other, strict=False)
        if a.strip() and b.strip()
    ]
    both, differing = pairs.count((True, True)), sum(a != b for a, b in pairs)
    return both >= max(1, differing) or (len(pairs) > 2 and not differing)
