"""The rows that an import rejected, as a file that can be mended and loaded."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, time
from itertools import count
from pathlib import Path
from typing import Any

from relstore.drafts import write_whole
from relstore.errors import Fault, RelstoreError, UnconfirmedError
from relstore.sheets import Field, ReadOptions, Table, table_from_values
from relstore.sheets.fields import DATED, NUMERIC
from relstore.sheets.guard import inert, unguarded
from relstore.sheets.output.writing import Column, Sheet, to_xlsx
from relstore.sheets.table import SheetRow
from relstore.sheets.values.dates import survey_dates
from relstore.sheets.values.numbers import survey_numbers
from relstore.sheets.values.quantities import under_heading
from relstore.spelling import key

REASON = "Why rejected"
_THREE_DIGITS = re.compile(r"(?<=\d)([.,])(\d{3})(?!\d)")
_CONSTANT = re.compile(r'[+-]\d[\d.,]*|="[^"]*"|-')
_BOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


class _Amount(str):
    """A cell that was read as a number. A guard before its minus sign would spoil it."""


@dataclass(frozen=True, slots=True)
class Rejects:
    table: Table
    faults: Sequence[Fault]
    fields: Sequence[Field]
    options: ReadOptions

    @property
    def suffix(self) -> str:
        """The format that suits the source."""
        sheets = any(isinstance(self.table.rows[x.index], SheetRow) for x in self.faults)
        book = sheets or self.options.sheets or self.table.source.lower().endswith(_BOOKS)
        return ".xlsx" if book else ".csv"

    def content(self, suffix: str) -> bytes:
        sheets = self._sheets()
        if suffix == ".xlsx":
            pages = [
                Sheet(name, [Column(x) for x in headings], rows)
                for (name, headings), rows in sheets.items()
            ]
            # --sheet must find every sheet that it names, also one with no bad rows.
            present = {key(page.name) for page in pages}
            pages += [
                Sheet(x, pages[0].columns, []) for x in self.options.sheets if key(x) not in present
            ]
            return to_xlsx(pages, title="Rejected rows", day=datetime.now(UTC).date())
        by_headings: dict[tuple[str, ...], list[list[Any]]] = defaultdict(list)
        for (_, headings), rows in sheets.items():
            by_headings[headings] += rows
        if len(by_headings) > 1:
            raise RelstoreError(
                "The rejected rows are on sheets with different headings, which one CSV file "
                "cannot hold, so nothing was stored. Give --rejects a name that ends in .xlsx."
            )
        ((headings, rows),) = by_headings.items()
        text, encoding = io.StringIO(), self.options.encoding or "utf-8-sig"
        # Not commas, which would suggest a decimal point where the source did not.
        writer = csv.writer(text, delimiter="," if self._had_commas() else ";")
        named = max(at for at, heading in enumerate(headings) if heading) + 1
        for row in [headings[:named], *rows]:
            cells = list(map(_guarded, row))
            while len(cells) > named and not cells[-1]:
                cells.pop()
            writer.writerow([cells[0].encode(encoding, "replace").decode(encoding), *cells[1:]])
        try:
            return text.getvalue().encode(encoding)
        except UnicodeEncodeError:  # the source's own mark overruled --encoding, as this one will
            return text.getvalue().encode("utf-8-sig")

    def _had_commas(self) -> bool:
        said = {label.lower(): text.lower() for label, text in self.table.understood}
        return "comma" in said.get("separator", "")

    def _sheets(self) -> dict[tuple[str, tuple[str, ...]], list[list[Any]]]:
        table = self.table
        reasons = defaultdict(list)
        for fault in self.faults:
            column = f"{table.heading(fault.field)}: " if fault.field else ""
            reasons[fault.index].append(column + "; ".join(filter(None, [fault.cause, fault.mend])))
        sheets = defaultdict(list)
        for index in sorted(reasons):
            place = table.place(index)
            row = [pair for pair in self._settled(index) if pair[0] != REASON]
            # The reason stands first, so that surplus cells are still past the last heading.
            cells = [f"{place}: {' | '.join(reasons[index])}", *(cell for _, cell in row)]
            headings = [REASON, *(heading for heading, _ in row)]
            while not headings[-1]:
                headings.pop()
            number, only = table.rows[index], next(iter(self.options.sheets), "Rejected")
            name = number.sheet if isinstance(number, SheetRow) else only
            sheets[name, tuple(headings)].append(cells)
        padded = {}
        for (name, named), rows in sheets.items():
            width = max(map(len, rows))
            page = name, (*named, *[""] * (width - len(named)))
            padded[page] = [row + [""] * (width - len(row)) for row in rows]
        return padded

    def _settled(self, index: int) -> list[tuple[str, Any]]:
        """The row, with the dates and numbers that only the whole file settled made plain."""
        table = self.table
        row: list[tuple[str, Any]] = list(table.original(index))
        for field in self.fields:
            text = table.text(field.name, index)
            if not text or (value := table.columns[field.name][index]) is None:
                continue
            same = [at for at, (_, cell) in enumerate(row) if str(cell).strip() == text]
            own = [at for at in same if row[at][0] == table.heading(field.name)]
            # On another sheet the field may have another heading.
            if not any(heading == table.heading(field.name) for heading, _ in row):
                own = [at for at in same if row[at][0] not in table.unused]
            for at in own[:1]:
                heading, cell = row[at]
                if isinstance(cell, str):
                    cell = _plain(field, heading, text, value) or cell
                    row[at] = heading, _Amount(cell) if field.kind in NUMERIC else cell
        return row


def _plain(field: Field, heading: str, text: str, value: Any) -> str | None:
    """Another way to write a text that has two readings, such that it has only `value`."""
    if field.kind in DATED and survey_dates([text]).doubts:
        timed = isinstance(value, datetime) and (value.time() != time() or ":" in text)
        return str(value) if timed else f"{value:%Y-%m-%d}"
    if field.kind not in NUMERIC or not _THREE_DIGITS.search(text):
        return None
    if field.kind != "duration" and not survey_numbers([text]).doubts:
        return None
    for way, mark in (("point", "."), ("comma", ",")):
        read = table_from_values({field.name: text}, [field], ReadOptions(decimal=way))
        if under_heading(field, heading, read.columns[field.name]) == [value]:
            return _THREE_DIGITS.sub(r"\g<0>0" if mark in text else r"\2", text)
    return None


def _guarded(cell: Any) -> str:
    if not isinstance(cell, str):
        # A workbook's 1.234 must not be taken for a thousand.
        return "" if cell is None else _THREE_DIGITS.sub(r"\g<0>0", str(cell))
    safe = isinstance(cell, _Amount) or _CONSTANT.fullmatch(cell) or unguarded(cell)
    return cell if safe else inert(cell)


def check_target(path: str) -> None:
    if not path.lower().endswith((".csv", ".xlsx")):
        raise RelstoreError(f"--rejects {path}: give a name that ends in .csv or .xlsx.")
    if Path(path).exists():
        raise RelstoreError(f"--rejects {path} exists, and is never overwritten. Name a new file.")


@contextmanager
def undone_on_failure() -> Iterator[list[Path]]:
    """A list for the files that are made. They are removed if what follows fails."""
    made: list[Path] = []
    try:
        yield made
    except UnconfirmedError:
        raise  # the good rows may be stored, so the bad ones are still needed
    except BaseException:
        for path in made:
            path.unlink(missing_ok=True)
        raise


def write_rejects(rejects: Rejects, target: str, made: list[Path]) -> None:
    """Write to `target`; if that is empty, to a free name in the working folder."""
    suffix = Path(target).suffix.lower() if target else rejects.suffix
    content = rejects.content(suffix)
    stem = re.sub(r"\.rejected(-\d+)?$", "", Path(rejects.table.source).stem).replace(" ", "-")
    for number in count(1):
        path = Path(target or f"{stem[:100]}.rejected{f'-{number}' * (number > 1)}{suffix}")
        try:
            write_whole(path, content, replace=False)
            made.append(path)
            return
        except OSError as error:
            if target or not isinstance(error, FileExistsError):
                raise RelstoreError(
                    f"The rejected rows cannot be written to {path}: {error.strerror}. "
                    "Nothing was stored. Name another file with --rejects FILE."
                ) from None
