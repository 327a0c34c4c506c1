"""How much a file may hold. Each limit is far above real use, and below what exhausts memory."""

from relstore.errors import RelstoreError

FILE_BYTES = 2_000_000_000
UNPACKED_BYTES = 1_000_000_000
COLUMNS = 5_000
CELL_LENGTH = 100_000
SHEET_CELLS = 50_000_000  # from A1 to the last filled cell, since a sheet is held as a rectangle


def check_size(size: int, source: str) -> None:
    if size > FILE_BYTES:
        raise RelstoreError(
            f"{source} is larger than the limit of {FILE_BYTES / 1e9:g} GB. "
            "Split it into several files."
        )


def check_unpacked(size: int, source: str) -> None:
    if size > UNPACKED_BYTES:
        raise RelstoreError(
            f"{source} unpacks to {size / 1e6:,.0f} MB, and the limit is "
            f"{UNPACKED_BYTES / 1e6:,.0f} MB. Save the table as CSV, or split the workbook."
        )


def check_columns(count: int, place: str) -> None:
    if count > COLUMNS:
        raise RelstoreError(
            f"{place} has {count:,} columns, and the limit is {COLUMNS:,}. "
            "Delete the columns to the right of the table."
        )


def check_length(length: int, place: str) -> None:
    if length > CELL_LENGTH:
        raise RelstoreError(
            f"{place} has a cell of {length:,} characters, and the limit is {CELL_LENGTH:,}. "
            "Shorten it, or close a quote that was left open."
        )


def check_range(rows: int, columns: int, place: str) -> None:
    check_columns(columns, place)
    if rows * columns > SHEET_CELLS:
        raise RelstoreError(
            f"{place} reaches to row {rows:,} and column {columns:,}, and the limit is "
            f"{SHEET_CELLS:,} cells. Delete any stray cell far from the table, or save it as CSV."
        )
