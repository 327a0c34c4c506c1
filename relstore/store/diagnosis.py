"""Telling what is wrong with a store that cannot be used, and how to mend it."""

import os
import re
import sqlite3
import stat
import zipfile
from collections.abc import Collection
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.spelling import listed

# Listed so that opening a store need not load every model; a test holds it to them.
_TABLES = """
    background_jobs cause_points component_results corrections count_points curve_points
    due_work equipment equipment_types events failed_counts findings fits fleet_indicators
    fleets forecasts import_overlaps imports indicators inspections issued_files issued_reports
    line_elements line_points line_results month_results operation_causes operation_results
    operations part_lines parts period_results phrase_templates phrases probability_points
    profiles readings renewal_points repair_times replacements risks runs sheet_checks sightings
    spares_lines spares_plans spells stock_moves store_settings submissions subsystems
    system_models system_results track_points transfer_results trends undone_events
    undone_inspections undone_operations undone_part_lines undone_readings undone_stock_moves
    unit_results uploaded_files users web_secret writes
"""
TABLES = frozenset(_TABLES.split())
# Every format has these. Most of them together mark a store, also one that has lost a table.
_MARKS = frozenset({"store_settings", "writes", "sightings", "import_overlaps", "equipment_types"})
_SQLITE_HEADER = b"SQLite format 3\0"
_LOOKED_AT = 1 << 20
_UNDEFINED_TABLE_OR_COLUMN = ("42P01", "42703")
_CORRUPT_DATA_OR_INDEX = ("XX001", "XX002")
_READ_ONLY_TRANSACTION = "25006"
_CHECK_DB = "Check --db and RELSTORE_DB."
RESTORE = (
    "Keep it as it is, and load the latest backup into a new store with "
    "`relstore restore ARCHIVE --db NEW`."
)


class DamagedError(RelstoreError):
    def __init__(self, name: str, cause: str) -> None:
        super().__init__(f"The store {name} is damaged: {cause}. {RESTORE}")
        self.cause = cause


def is_ours(tables: Collection[str]) -> bool:
    return len(_MARKS.intersection(tables)) > len(_MARKS) / 2


def require_file(path: Path, *, may_be_new: bool = False) -> None:
    # The file is not opened here: closing it would drop this process's SQLite locks on it.
    try:
        found = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        if may_be_new:
            return
        raise RelstoreError(
            f"There is no store at {path}. Create one with `relstore init`, "
            "or name an existing one with --db or RELSTORE_DB."
        ) from None
    except OSError as error:
        raise RelstoreError(
            f"The store {path} cannot be reached: {error.strerror}. {_CHECK_DB}"
        ) from None
    if not stat.S_ISREG(found.st_mode):
        what = "a folder" if stat.S_ISDIR(found.st_mode) else "a device or a pipe"
        raise RelstoreError(
            f"{path} is {what}, not a store. Give --db the store's file, such as relstore.db."
        )
    if found.st_size == 0 and not may_be_new:
        raise RelstoreError(
            f"{path} is an empty file (0 bytes), not a store. If it held records, load the latest "
            "backup with `relstore restore ARCHIVE`; to begin anew, run `relstore init`."
        )
    # SQLite takes a file of one byte for an empty database, and would overwrite it.
    if found.st_size == 1:
        raise _not_a_database(path)


def no_store(name: str, objects: Collection[str]) -> RelstoreError:
    """For a database with these tables and views, which are not ours."""
    if not objects:
        return RelstoreError(
            f"{name} is an empty database, with no store in it. Check --db, or create a store "
            "there with `relstore init`, or load a backup with `relstore restore ARCHIVE`."
        )
    theirs = listed(sorted(set(objects) - {"alembic_version"} or objects), 3)
    return RelstoreError(
        f"{name} is not a relstore store: it holds another program's data ({theirs}). {_CHECK_DB}"
    )


def require_revision(name: str, found: str, wanted: str, *, or_older: bool = False) -> None:
    if not re.fullmatch("[0-9]{4}", found):
        raise DamagedError(name, "the number of its format is missing or unreadable")
    if found > wanted:
        raise RelstoreError(
            f"{name} was written by a newer relstore: it has format {found}, and this version "
            f"knows up to {wanted}. Install the newer version to open it."
        )
    if found < wanted and not or_older:
        raise RelstoreError(
            f"{name} has the older format {found}, and this version needs {wanted}. "
            + ("Run `relstore backup ARCHIVE`, and then bring" if "://" in name else "Bring")
            + " it up to date with `relstore upgrade`."
        )


def require_tables(name: str, tables: Collection[str]) -> None:
    if lost := TABLES.difference(tables):
        some = listed(sorted(lost), 3)
        raise DamagedError(name, f"it lacks the table{'s' * (len(lost) > 1)} {some}")


def recognise(name: str, path: Path | None, error: BaseException | None) -> RelstoreError | None:
    """The refusal for a driver's error, if that tells what state the store is in."""
    said = str(error).partition("\n")[0]
    state = getattr(error, "sqlstate", None)
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if path and (code == sqlite3.SQLITE_NOTADB or said == "unsupported file format"):
        return _not_a_database(path)
    if path and code == sqlite3.SQLITE_CORRUPT:
        return DamagedError(name, _shortfall(path) or "some of its pages are corrupt")
    if path and code == sqlite3.SQLITE_CANTOPEN and not os.path.lexists(path):
        return RelstoreError(
            f"There is no store at {path}, and none can be made there now. Check --db, "
            "that the file was not moved, and the permissions of its folder."
        )
    if state in _CORRUPT_DATA_OR_INDEX:
        return DamagedError(name, said)
    if state in _UNDEFINED_TABLE_OR_COLUMN or re.match(
        "no such (table|column)|.* has no col", said
    ):
        return RelstoreError(
            f"The store {name} is damaged, or was upgraded while this was running: {said}. "
            "No change was left half done. `relstore check` tells which."
        )
    if code == sqlite3.SQLITE_READONLY:
        return RelstoreError(
            f"The store {name} is read-only. No change was left half done. "
            "Give this user the right to write to the file, to its -wal and -shm files "
            "and to its folder, or work on a copy."
        )
    if state == _READ_ONLY_TRANSACTION:
        return RelstoreError(
            f"The store {name} is read-only. No change was left half done. "
            "Give --db the primary server, and a role that may write."
        )
    if not path and re.search(r'database ".*" does not exist', said):
        return RelstoreError(
            f"There is no store at {name}: the server has no such database. Check --db, "
            "or create the database with `createdb` and then the store with `relstore init`."
        )
    return None


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LOOKED_AT)
    except OSError:
        return b""


def _shortfall(path: Path) -> str | None:
    start = _start(path)
    page = int.from_bytes(start[16:18])
    whole = (65536 if page == 1 else page) * int.from_bytes(start[28:32])
    if start and (size := path.stat().st_size) < max(whole, 512):
        return f"the file is cut short, at {size:,} bytes" + (f" of {whole:,}" if whole else "")
    return None


def _not_a_database(path: Path) -> RelstoreError:
    start = _start(path)
    if start.startswith(b"PK"):
        what = _kind_of_zip(path)
    elif start.startswith(b"\xd0\xcf\x11\xe0"):
        what = "workbook"
    elif start.startswith(_SQLITE_HEADER) and len(start) < 512:
        return DamagedError(str(path), f"the file is cut short, at {len(start)} bytes")
    elif start.startswith(_SQLITE_HEADER) or (b"\0" in start and b"CONSTRAINT pk_" in start):
        return DamagedError(str(path), "the header of the file is overwritten")
    else:
        what = None
    if what == "backup":
        return RelstoreError(
            f"{path} is a backup archive, not a store. "
            "Load it into a new store with `relstore restore ARCHIVE --db NEW`."
        )
    if what == "workbook":
        return RelstoreError(
            f"{path} is a workbook, not a store. Give --db the store, and load the workbook "
            "into it with `relstore import FILE`."
        )
    return RelstoreError(
        f"{path} is not a relstore store, nor any SQLite database. {_CHECK_DB} "
        "If it was a store, load the latest backup with `relstore restore ARCHIVE --db NEW`."
    )


def _kind_of_zip(path: Path) -> str | None:
    try:
        with zipfile.ZipFile(path) as archive:
            names = set(archive.namelist())
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return None
    if names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
        return "workbook"
    tables = {Path(name).stem for name in names}
    return "backup" if "manifest.json" in names and is_ours(tables) else None
