"""From a file of any format to the grids that hold its table."""

import hashlib
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from relstore.errors import RelstoreError
from relstore.sheets.formats import limits
from relstore.sheets.formats.bordered import bar_positions, bordered_rows
from relstore.sheets.formats.decoding import decode, refuse_markup
from relstore.sheets.formats.delimited import split_text
from relstore.sheets.formats.web_page import is_web_page, web_book
from relstore.sheets.formats.workbook import open_workbook
from relstore.sheets.in_memory import InMemory, grid_of
from relstore.sheets.layout.grid import Grid, gather
from relstore.sheets.layout.header import count_known
from relstore.sheets.layout.selection import sheet_grids
from relstore.sheets.matching.headings import known_headings
from relstore.sheets.options import ReadOptions, Request
from relstore.spelling import listed, shown

_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", "\x1f": "none (one column)"}
_CHUNK = 1 << 24


@dataclass(frozen=True, slots=True)
class Opened:
    sha256: str
    grids: list[tuple[Grid, Request]]  # each with the request as it applies there
    understood: list[tuple[str, str]]
    comma_separated: bool = False


def open_file(
    path: str | InMemory, source: str, request: Request, options: ReadOptions, warnings: list[str]
) -> Opened:
    if isinstance(path, InMemory):
        grid, digest = grid_of(path)
        return Opened(digest, [(grid, request)], [("Format", "Python values")])
    data = _read_bytes(path, source)
    sha256 = hashlib.sha256(data).hexdigest()
    understood = []
    book = open_workbook(data, source)
    if book is None:
        text, encoding = decode(data, source, options.encoding, warnings)
        del data  # a large file is not held twice
        understood.append(("Encoding", encoding))
        if not is_web_page(text):
            if options.sheets:
                warnings.append(f"{source} is text and has no sheets, so --sheet was not used.")
            grid, separator = _text_grid(text, source, request, warnings)
            understood.append(("Separator", _SEPARATORS.get(separator) or shown(separator)))
            understood = [("Format", "text"), *understood, ("Header row", str(grid.header))]
            return Opened(sha256, [(grid, request)], understood, separator == ",")
        book = web_book(text, source)
    grids, skipped = sheet_grids(book, source, request, options.sheets, warnings)
    understood.append(("Sheets read", listed([shown(grid.name) for grid, _ in grids], 60)))
    if skipped:
        understood.append(("Sheets skipped", listed(skipped, 60)))
    headers = [str(grid.header) for grid, _ in grids]
    understood.append(("Header row", listed(headers, 60) if len(set(headers)) > 1 else headers[0]))
    return Opened(sha256, grids, [("Format", book.format), *understood])


def _text_grid(text: str, source: str, request: Request, warnings: list[str]) -> tuple[Grid, str]:
    refuse_markup(text, source)
    known = known_headings(request)
    if bars := bar_positions(text):
        separator, blocks = "|", bordered_rows(text, bars, source, warnings)
    else:
        separator, blocks = split_text(text, source, lambda x: count_known(x, known))
    return gather(blocks, known, source, warnings), separator


def _read_bytes(path: str, source: str) -> bytes:
    try:
        if path == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise RelstoreError(
                    "Nothing is piped to standard input. Name a file in place of -."
                )
            return _read_stream(sys.stdin.buffer, source)
        file = Path(path)
        if file.is_dir():
            raise RelstoreError(f"{source} is a folder. Name a file in it.")
        limits.check_size(file.stat().st_size, source)
        with file.open("rb") as stream:
            return stream.read() if file.is_file() else _read_stream(stream, source)
    except FileNotFoundError:
        raise RelstoreError(f"{source}: no such file. Check its name and folder.") from None
    except OSError as error:
        raise RelstoreError(
            f"{source} cannot be read: {error.strerror}. "
            "Check its name and permissions, and close any program that has it open."
        ) from None


def _read_stream(stream: BinaryIO, source: str) -> bytes:
    chunks = []
    size = 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        limits.check_size(size, source)
    return b"".join(chunks)
