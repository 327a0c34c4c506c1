"""Opening a workbook, which is recognised by its content."""

import io
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, time
from functools import partial
from pathlib import Path
from typing import cast
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from relstore.errors import RelstoreError
from relstore.sheets.formats.cells import (
    Book,
    Cell,
    Marks,
    Merge,
    NegativeTime,
    Sheet,
    Tab,
    dressed,
    sheet_place,
)
from relstore.sheets.formats.compound import SIGNATURE, Compound
from relstore.sheets.formats.limits import check_unpacked
from relstore.sheets.formats.ods import ods_tabs
from relstore.sheets.formats.xls import Xls
from relstore.sheets.formats.xlsx import Xlsx

_STDERR = 2
_HUSH = threading.Lock()
_SAVE = "Open it in a spreadsheet and save it as CSV (UTF-8) or .xlsx."


def open_workbook(data: bytes, source: str) -> Book | None:
    """None if the file is of no kind that could be a workbook."""
    with _guarded(source):
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _zipped(data, source)
        if data.startswith(SIGNATURE):
            return _compound(data, source)
    return None


@contextmanager
def _guarded(source: str) -> Iterator[None]:
    """Damage shows as almost any error of the zip, XML and workbook libraries, or as a panic."""
    try:
        yield
    except (RelstoreError, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise RelstoreError(
            f"{source} is damaged or cut short, and cannot be read as a workbook. Copy or export "
            "it again; or, if a spreadsheet opens it, save it as CSV (UTF-8)."
        ) from None


@contextmanager
def _hushed() -> Iterator[None]:
    """Rust prints a panic straight to standard error, before Python can catch it."""
    with _HUSH, Path(os.devnull).open("wb") as nowhere:
        kept = os.dup(_STDERR)
        os.dup2(nowhere.fileno(), _STDERR)
        try:
            yield
        finally:
            os.dup2(kept, _STDERR)
            os.close(kept)


def _encrypted(source: str) -> RelstoreError:
    return RelstoreError(f"{source} is encrypted. Open it and save a copy without a password.")


def _zipped(data: bytes, source: str) -> Book:
    archive = ZipFile(io.BytesIO(data))
    members = archive.infolist()
    check_unpacked(sum(member.file_size for member in members), source)
    names = {member.filename.lower().replace("\\", "/") for member in members}
    if any(member.flag_bits & 1 for member in members) or "encrypted-package" in names:
        raise _encrypted(source)
    if "xl/workbook.xml" in names:
        # Calamine would unpack past the stated sizes; this stops at them, and checks the sums.
        if archive.testzip():
            raise ValueError("a part is damaged")
        xlsx = Xlsx(archive)
        return Book(
            "Excel workbook (.xlsx)",
            _tabs(data, source, lambda _, name: xlsx.marks(name, sheet_place(source, name))),
        )
    if "content.xml" in names and (
        "mimetype" not in names or b"spreadsheet" in archive.read("mimetype")
    ):
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise _encrypted(source)
        return Book("OpenDocument spreadsheet (.ods)", ods_tabs(archive, source))
    if "xl/workbook.bin" in names:
        raise RelstoreError(f"{source} is a binary workbook (.xlsb), which is not read. {_SAVE}")
    raise RelstoreError(
        f"{source} is a zip archive or a document, not a workbook. "
        "Unpack it, or copy its table into a spreadsheet and save it as CSV (UTF-8)."
    )


def _compound(data: bytes, source: str) -> Book:
    file = Compound(data)
    if "encryptedpackage" in file.streams:
        raise _encrypted(source)
    stream = next((name for name in ("workbook", "book") if name in file.streams), None)
    if stream is None:
        raise RelstoreError(
            f"{source} is a document, not a workbook. "
            "Copy its table into a spreadsheet and save it as CSV (UTF-8)."
        )
    xls = Xls(file.read(stream))
    if xls.encrypted:
        raise _encrypted(source)
    marks = xls.marks()  # before calamine, which reads every sheet as it opens the file
    return Book("Excel 97-2003 workbook (.xls)", _tabs(data, source, lambda at, _: marks[at]))


def _tabs(data: bytes, source: str, marks_of: Callable[[int, str], Marks]) -> list[Tab]:
    with _hushed():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def load(at: int, name: str) -> Sheet:
        with _guarded(source):
            marks = marks_of(at, name)  # first, since it refuses a sheet too vast to load
            with _hushed():
                sheet = book.get_sheet_by_index(at)
                rows = cast("list[list[Cell]]", sheet.to_python(skip_empty_area=False))
            merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            return _marked(Sheet(rows, merges, marks.from_1904, marks.caution), marks)

    return [
        Tab(tab.name, tab.visible != SheetVisibleEnum.Visible, partial(load, at, tab.name))
        for at, tab in enumerate(book.sheets_metadata)
        if tab.typ == SheetTypeEnum.WorkSheet
    ]


def _marked(sheet: Sheet, marks: Marks) -> Sheet:
    for (row, column), code in marks.formats.items():
        value = sheet.cell(row, column)
        if isinstance(value, int | float) and not isinstance(value, bool):
            sheet.rows[row][column] = dressed(value, code)
    for (row, column), number in marks.negatives.items():
        if isinstance(sheet.cell(row, column), date | time):  # calamine makes 18:00 of -0.25
            sheet.rows[row][column] = NegativeTime(f"{number:.15G}")
    for (row, column), text in marks.texts.items():
        sheet.rows += [[] for _ in range(row + 1 - len(sheet.rows))]
        sheet.rows[row] += [""] * (column + 1 - len(sheet.rows[row]))
        sheet.rows[row][column] = text
    return sheet
