"""Sheets of typed columns, written as an .xlsx workbook in which text stays text."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from decimal import Decimal
from io import BytesIO
from itertools import chain, count, islice
from tempfile import TemporaryDirectory
from typing import Any, Literal

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from relstore.errors import RelstoreError

Value = str | bool | int | float | Decimal | date | None
# A cell's type is its value's. The style sets the alignment, and how numbers are shown:
# "exact" hides no digit and no second.
Style = Literal["text", "day", "number", "money", "share", "exact"]

ROWS_IN_A_SHEET = 1_048_575  # under the heading
LONGEST_TEXT = 32_767  # Excel counts in UTF-16 units
_LONGEST_NAME = 31
_LARGEST_EXACT = 10**15
# Excel has no days before 1900, and programs disagree on its first two months.
_FIRST_DAY = date(1900, 3, 1)
_NARROWEST, _WIDEST, _SAMPLE = 10, 80, 200
_A4 = 9
_FORMULA = re.compile(r"\s*[=+\-@{']")
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\]")
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Column:
    heading: str
    style: Style = "text"


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Value]]  # read once, and never held whole
    filtered: bool = True


def to_xlsx(sheets: Iterable[Sheet], *, title: str, day: date) -> bytes:
    """The workbook, dated `day`. Rows beyond Excel's limit continue on further sheets."""
    file = BytesIO()
    with new_workbook(file, title, day) as book:
        writer = _Writer(book, title)
        for sheet in sheets:
            writer.add(sheet)
    return file.getvalue()


@contextmanager
def new_workbook(file: BytesIO, title: str, day: date) -> Iterator[Any]:
    """An XlsxWriter workbook whose rows must be written from the top down."""
    try:
        with TemporaryDirectory(prefix="relstore-", ignore_cleanup_errors=True) as folder:
            options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
            with Workbook(file, options) as book:
                created = datetime.combine(max(day, _FIRST_DAY), time())
                book.set_properties({"title": _cut(_one_line(title), 255), "created": created})
                yield book
    except (OSError, FileCreateError) as error:
        raise RelstoreError(
            f"The workbook could not be put together: {error}. "
            "Free some space in the folder for temporary files, or name another in TMPDIR."
        ) from None


def write_text(page: Any, line: int, place: int, text: str, look: Any) -> None:
    text = _cut(text, LONGEST_TEXT)
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as markup.
        page.write_rich_string(line, place, text[0], text[1], text[2:], look)
    else:
        page.write_string(line, place, text, look)


class _Writer:
    def __init__(self, book: Any, title: str) -> None:
        # In a running head, an ampersand starts a code.
        self._head_line = _cut(_one_line(title).replace("&", "+"), 200)
        self._book = book
        self._names = {"history"}  # Excel keeps this name for itself
        self._formats: dict[tuple[object, ...], Any] = {}

    def add(self, sheet: Sheet) -> None:
        rows = iter(sheet.rows)
        sample = list(islice(rows, _SAMPLE))
        widths = [_width(each, (row[i] for row in sample)) for i, each in enumerate(sheet.columns)]
        rows = chain(sample, rows)
        while True:
            self._fill(sheet, widths, islice(rows, ROWS_IN_A_SHEET))
            if (following := next(rows, None)) is None:
                return
            rows = chain([following], rows)

    def _fill(self, sheet: Sheet, widths: list[int], rows: Iterator[Sequence[Value]]) -> None:
        page = self._book.add_worksheet(self._name(sheet.name))
        self._head(page, sheet.columns, widths)
        styles = [column.style for column in sheet.columns]
        line = 0
        for line, row in enumerate(rows, 1):
            for place, (value, style) in enumerate(zip(row, styles, strict=True)):
                if value is not None:
                    self._cell(page, line, place, value, style)
        if sheet.filtered:
            page.autofilter(0, 0, line, len(styles) - 1)
        # A number kept as text is meant so, and needs no offer to convert it.
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def _head(self, page: Any, columns: Sequence[Column], widths: list[int]) -> None:
        lines = 1
        for place, (column, width) in enumerate(zip(columns, widths, strict=True)):
            page.set_column(place, place, width)
            look = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E8ECF0"}
            look |= {"bottom": 1, "align": "left", "quote_prefix": _risky(column.heading)}
            heading = _cut(column.heading, LONGEST_TEXT)
            write_text(page, 0, place, heading, self._book.add_format(look))
            lines = max(lines, math.ceil(len(heading) / (width - 3)))
        page.set_row(0, 15 * min(lines, 6) + 15)  # with a line for the filter's button
        page.freeze_panes(1, 0)
        page.set_paper(_A4)
        page.set_landscape()
        page.repeat_rows(0)
        page.repeat_columns(0)
        page.fit_to_pages(math.ceil(sum(widths) / 200), 0)
        page.set_header(f"&L{self._head_line}")
        page.set_footer("&L&A&R&P / &N")

    def _cell(self, page: Any, line: int, place: int, value: Value, style: Style) -> None:
        if isinstance(value, bool):
            page.write_boolean(line, place, value, self._format("General", style))
        elif isinstance(value, int) and abs(value) >= _LARGEST_EXACT:
            self._cell(page, line, place, str(value), style)
        elif isinstance(value, int | float | Decimal):
            if math.isfinite(number := float(value)):
                page.write_number(line, place, number, self._format(_pattern(number, style), style))
        elif isinstance(value, datetime):
            moment = value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
            if moment.date() < _FIRST_DAY:
                self._cell(page, line, place, moment.isoformat(" "), style)
            else:
                pattern = "yyyy-mm-dd hh:mm" + (":ss" if style == "exact" else "")
                page.write_datetime(line, place, moment, self._format(pattern, style))
        elif isinstance(value, date):
            if value < _FIRST_DAY:
                self._cell(page, line, place, value.isoformat(), style)
            else:
                page.write_datetime(line, place, value, self._format("yyyy-mm-dd", style))
        elif value:
            # Excel shows a long cell of the Text format as hashes.
            pattern = "@" if len(value) < 256 else "General"
            look = self._format(pattern, style, _risky(value), len(value) > _WIDEST)
            write_text(page, line, place, value, look)

    def _format(self, pattern: str, style: Style, quoted: bool = False, wrap: bool = False) -> Any:
        key = pattern, style, quoted, wrap
        if key not in self._formats:
            look = {"num_format": pattern, "quote_prefix": quoted, "text_wrap": wrap}
            side = "left" if style in ("text", "day") else "right"
            self._formats[key] = self._book.add_format(look | {"align": side, "valign": "top"})
        return self._formats[key]

    def _name(self, wanted: str) -> str:
        for number in count(1):
            suffix = f" ({number})" if number > 1 else ""
            stem = " ".join(_NOT_IN_A_NAME.sub(" ", _one_line(wanted)).split()).strip("' ")
            name = (_cut(stem, _LONGEST_NAME - len(suffix)) or "Sheet") + suffix
            if name.casefold() not in self._names:
                break
        self._names.add(name.casefold())
        return name


def _one_line(text: str) -> str:
    return " ".join(_NOT_IN_XML.sub(" ", text).split())


def _risky(text: str) -> bool:
    """Whether editing the cell would make a formula of it, or drop its first character."""
    return _FORMULA.match(text) is not None


def _cut(text: str, most: int) -> str:
    """At most so many UTF-16 units, with a mark where something was left out."""
    if text.isascii() and len(text) <= most:
        return text
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * most:
        return units.decode("utf-16-le")
    return units[: 2 * most - 2].decode("utf-16-le", "ignore") + "…"


def _pattern(number: float, style: Style) -> str:
    """Enough digits that a small figure never shows as 0, nor a high chance as 100%."""
    size = abs(number)
    if style == "exact":
        return "General"
    if style == "share":
        if 0 < size < 1e-6:
            return "0.0E+00"
        margin = min(size, abs(1 - size)) or 1
        return "0." + "0" * min(10, max(1, -math.floor(math.log10(margin)) - 1)) + "%"
    if size >= 1e11 or 0 < size < 0.001:
        return "0.00E+00"
    if style == "money":
        return "#,##0.00"
    if size >= 100 or number.is_integer():
        return "#,##0"
    return "0." + "0" * (2 - math.floor(math.log10(size)))


def _width(column: Column, sample: Iterable[Value]) -> int:
    def needed(value: Value) -> int:
        if isinstance(value, str):
            return len(value)
        if isinstance(value, date):
            return (19 if column.style == "exact" else 16) if isinstance(value, datetime) else 10
        # A number that does not fit shows as hashes, and later rows may hold larger ones.
        return 0 if value is None else 15 if column.style == "money" else 12

    words = max(map(len, column.heading.split()), default=0)
    longest = max(_NARROWEST, words + 1, len(column.heading) // 3 + 2, *map(needed, sample))
    return min(longest, _WIDEST) + 3
