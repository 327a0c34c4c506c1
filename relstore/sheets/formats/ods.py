"""The sheets of an .ods file.

Calamine reports neither the merged cells nor the errors of this format, and it would expand
repeated rows before a limit could be checked, so the cells are taken from the XML here.
"""

import re
from datetime import date, datetime, timedelta
from zipfile import ZipFile

from relstore.sheets.formats.cells import (
    Cell,
    Merge,
    Sheet,
    Tab,
    Uncomputed,
    sheet_place,
    with_text,
)
from relstore.sheets.formats.limits import check_length, check_range
from relstore.sheets.formats.packed import feed, local, new_parser

_SPAN = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_PADDED = re.compile(r"0\d[\d-]*|[^\W\d_]+-?0\d+")
_CELLS = ("table-cell", "covered-table-cell")
_SIGNS = {"s": " ", "tab": "\t", "line-break": "\n"}


def ods_tabs(archive: ZipFile, source: str) -> list[Tab]:
    reader = _Reader(source)
    parser = new_parser()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    feed(parser, archive, "content.xml")
    return reader.tabs


class _Reader:
    def __init__(self, source: str) -> None:
        self.tabs: list[Tab] = []
        self._source = self._place = source
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._sheet = Sheet([])
        self._row = self._column = self._width = self._repeats = 0
        self._cells: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._lines: list[str] = []
        self._in_line = False
        self._aside = 0  # the depth inside a comment or a drawing

    def start(self, name: str, written: dict[str, str]) -> None:
        tag = local(name)
        if self._aside or tag == "annotation" or name.startswith("draw:"):
            self._aside += 1
            return
        attributes = {local(k): v for k, v in written.items() if not k.startswith("calcext:")}
        if tag in _CELLS:
            self._cell, self._lines = attributes, []
            if written.get("calcext:value-type") == "error":
                self._cell = attributes | {"value-type": "error"}
        elif tag == "p":
            self._lines.append("")
            self._in_line = True
        elif tag in _SIGNS:
            check_length(count := int(attributes.get("c", 1)), self._place)
            self.text(_SIGNS[tag] * count)
        elif tag == "table-row":
            self._cells, self._column = [], 0
            self._repeats = int(attributes.get("number-rows-repeated", 1))
        elif tag == "table":
            self._new_sheet(attributes)
        elif tag == "style":
            self._style = attributes.get("name", "")
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_line and not self._aside:
            self._lines[-1] += text
            check_length(len(self._lines[-1]), self._place)

    def end(self, name: str) -> None:
        if self._aside:
            self._aside -= 1
        elif (tag := local(name)) == "p":
            self._in_line = False
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table-row":
            if self._cells:
                rows = self._sheet.rows
                rows += [[]] * (self._row - len(rows)) + [self._cells] * self._repeats
            self._row += self._repeats

    def _new_sheet(self, attributes: dict[str, str]) -> None:
        name = attributes.get("name", f"Sheet{len(self.tabs) + 1}")
        self._sheet = sheet = Sheet([])
        self._place, self._row, self._width = sheet_place(self._source, name), 0, 0
        hidden = attributes.get("style-name") in self._hidden_styles
        self.tabs.append(Tab(name, hidden, lambda: sheet))

    def _end_cell(self) -> None:
        repeats = int(self._cell.get("number-columns-repeated", 1))
        if (value := _value(self._cell, self._lines)) != "":
            self._width = max(self._width, self._column + repeats)
            check_range(self._row + self._repeats, self._width, self._place)
            self._cells += [""] * (self._column - len(self._cells))
            self._cells += [value] * repeats
            down, across = (
                int(self._cell.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns")
            )
            if down > 1 or across > 1:
                row, column = self._row, self._column
                self._sheet.merges.append(Merge(row, column, row + down - 1, column + across - 1))
        self._column += repeats


def _value(cell: dict[str, str], lines: list[str]) -> Cell:
    kind, text = cell.get("value-type"), "\n".join(lines)
    if kind in ("float", "currency", "percentage") and "value" in cell:
        number = float(cell["value"])
        if kind == "percentage":
            return with_text(number, f"{number * 100:.13G}%")
        return with_text(number, text) if _PADDED.fullmatch(text) else number
    if kind == "date" and (day := cell.get("date-value")):
        return datetime.fromisoformat(day) if "T" in day else date.fromisoformat(day[:10])
    if kind == "time" and (span := _SPAN.fullmatch(cell.get("time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        length = timedelta(days, seconds, minutes=minutes, hours=hours)
        return -length if span[1] else length
    if kind == "boolean" and "boolean-value" in cell:
        return cell["boolean-value"] in ("true", "1")
    if kind == "error":
        return text if text.startswith("#") else "#VALUE!"
    if "formula" in cell and not lines and "string-value" not in cell:
        return Uncomputed("=" + cell["formula"].partition("=")[2])
    return cell.get("string-value") or text
