"""The tables of an HTML page, which many systems export under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from relstore.sheets.formats.cells import Book, Merge, Sheet, Tab
from relstore.sheets.formats.limits import COLUMNS, check_range

_PAGE = re.compile(
    r"\s*<(?:\?xml[^>]*>\s*<)?(?:!doctype html|!--|html|head|meta|style|body|div|table)", re.I
)
_TABLE = re.compile("<table", re.IGNORECASE)
_BREAK = "\0"  # stands for <br> until the spaces of a cell are collapsed


def is_web_page(text: str) -> bool:
    return bool(_PAGE.match(text) and _TABLE.search(text))


def web_book(text: str, source: str) -> Book:
    page = _Page(source)
    page.feed(text)
    page.close()
    if page.open:
        page.open[-1].sheet.caution = "the table has no end. Check that the file is not cut short."
        page.open[-1].end_cell()
    return Book("HTML", page.tabs)


@dataclass(slots=True)
class _Table:
    sheet: Sheet
    covered: dict[int, int] = field(default_factory=dict)  # column -> the last row merged into it
    pieces: list[str] | None = None  # of the open cell

    def start_cell(self, down: int, across: int) -> None:
        row, cells = len(self.sheet.rows) - 1, self.sheet.rows[-1]
        while self.covered.get(len(cells), -1) >= row:
            cells.append("")
        if down > 1 or across > 1:
            merge = Merge(row, len(cells), row + down - 1, len(cells) + across - 1)
            self.sheet.merges.append(merge)
            self.covered |= dict.fromkeys(range(merge.left, merge.right + 1), merge.bottom)
        self.pieces = []

    def end_cell(self) -> None:
        if self.pieces is not None:
            lines = "".join(self.pieces).split(_BREAK)
            self.sheet.rows[-1].append("\n".join(" ".join(line.split()) for line in lines))
        self.pieces = None


class _Page(HTMLParser):
    def __init__(self, source: str) -> None:
        super().__init__()
        self.tabs: list[Tab] = []
        self.open: list[_Table] = []
        self._source = source

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            sheet = Sheet([])
            self.open.append(_Table(sheet))
            self.tabs.append(Tab(f"Table {len(self.tabs) + 1}", False, lambda: sheet))
        elif tag in ("br", "p", "div"):
            self.handle_data(_BREAK)
        elif self.open and tag in ("tr", "td", "th"):
            table = self.open[-1]
            table.end_cell()
            if tag == "tr" or not table.sheet.rows:
                table.sheet.rows.append([])
            if tag != "tr":
                spans = dict(attrs)
                table.start_cell(_span(spans.get("rowspan")), _span(spans.get("colspan")))
                check_range(len(table.sheet.rows), len(table.sheet.rows[-1]) + 1, self._source)

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag in ("table", "tr", "td", "th"):
            (self.open.pop() if tag == "table" else self.open[-1]).end_cell()

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].pieces is not None and not self.cdata_elem:
            self.open[-1].pieces.append(data)


def _span(text: str | None) -> int:
    return min(max(int(text), 1), COLUMNS) if text and re.fullmatch("[0-9]{1,6}", text) else 1
