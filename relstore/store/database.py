"""Opening a store, and its transactions."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any, Self
from urllib.parse import quote

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError, ProgrammingError

from relstore.errors import RelstoreError, UnconfirmedError
from relstore.store import diagnosis, postgres
from relstore.store.tables.audit import StoreSettings

DEFAULT_LOCATION = "relstore.db"
# Known here so that opening a store need not load Alembic; a test holds it to the migrations.
SCHEMA_REVISION = "0001"
_WAIT_FOR_WRITER_S = 60
_CHECK_THE_FILE = (
    "Check --db, the permissions and the free space, and that no other program holds the store."
)
# Room for two connections in each of the web server's threads; few are kept, as each has a cache.
_POOL = {"pool_size": 8, "max_overflow": 48, "pool_use_lifo": True}


def resolve(location: str | os.PathLike[str] | None) -> URL:
    """The URL of a path or URL; with neither, of RELSTORE_DB, else of `relstore.db`."""
    if location == "":
        # Most likely a script's unset variable: another store must not stand in.
        raise RelstoreError("--db is empty. Give the path of a store file, or leave --db out.")
    text = os.fspath(location or os.environ.get("RELSTORE_DB") or DEFAULT_LOCATION)
    if "://" not in text:
        postgres.refuse_as_path(text)
        return URL.create("sqlite", database=str(Path(text).expanduser()))
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise postgres.malformed() from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        return postgres.checked(text, url)
    if url.get_backend_name() == "sqlite" and url.database:
        return URL.create("sqlite", database=url.database)
    raise RelstoreError(
        f"A store cannot be kept at a {url.drivername}:// address. "
        "Give --db the path of a store file, or a postgresql:// URL."
    )


def file_of(url: URL) -> Path | None:
    return Path(url.database) if url.drivername == "sqlite" and url.database else None


def describe(url: URL) -> str:
    """The location as messages show it, without any password."""
    path = file_of(url)
    shown = url.set(drivername=url.get_backend_name(), query={})
    return str(path) if path else shown.render_as_string(hide_password=True)


def sqlite_uri(path: PurePath, mode: str) -> str:
    """`Path.as_uri` would put the server of a Windows share as a host, which SQLite refuses."""
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if text.startswith('/') else '/'}{text}?mode={mode}"


def connect(url: URL, *, read_only: bool = False, create: bool = False) -> Engine:
    path = file_of(url)
    if path is None:
        return postgres.connect(url, read_only=read_only, wait_s=_WAIT_FOR_WRITER_S, **_POOL)
    address = sqlite_uri(path.resolve(), "ro" if read_only else "rwc" if create else "rw")

    def open_file() -> sqlite3.Connection:
        # The driver's own transaction handling leaves reads and DDL outside the transaction.
        raw = sqlite3.connect(
            address,
            uri=True,
            timeout=_WAIT_FOR_WRITER_S,
            isolation_level=None,
            check_same_thread=False,
        )
        try:
            raw.execute("PRAGMA foreign_keys = ON")
            # A commit waits for the disk, whatever this build's default; on macOS that takes both.
            raw.execute("PRAGMA synchronous = EXTRA")
            raw.execute("PRAGMA fullfsync = ON")
            raw.execute("PRAGMA cache_size = -65536")
        except sqlite3.Error:
            raw.close()
            raise
        return raw

    engine = create_engine(url, creator=open_file, **_POOL)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes its lock first: upgrading a read lock fails without waiting.
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    # A read-only connection can neither undo a killed write nor remove its -wal and -shm files.
    file = path.resolve()
    if read_only and os.path.lexists(f"{file}-journal"):
        _tidy(file)
    if read_only and not os.path.lexists(f"{file}-wal"):
        event.listen(engine, "engine_disposed", lambda _: _tidy(file))
    return engine


def _tidy(path: Path) -> None:
    address = sqlite_uri(path, "rw")
    with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True, timeout=0)) as raw:
        raw.execute("PRAGMA schema_version")


@contextmanager
def explained(url: URL) -> Iterator[None]:
    """Turn trouble with the file or the server into a refusal that names the store."""
    try:
        yield
    except Exception as raised:
        # pandas wraps the database's errors in its own.
        error = raised if isinstance(raised, DBAPIError | RelstoreError) else raised.__cause__
        if not isinstance(error, DBAPIError):
            raise
        if known := diagnosis.recognise(describe(url), file_of(url), error.orig):
            raise known from None
        if isinstance(error, IntegrityError | ProgrammingError) and not postgres.is_set_up(error):
            raise  # a fault of ours, not of the user's set-up
        mend = _CHECK_THE_FILE if file_of(url) else postgres.mend_for(error)
        # Not "nothing was changed": the command may have committed something before this.
        raise RelstoreError(
            f"The store {describe(url)} cannot be used: {_cause(error)}. No change was left half "
            f"done. {mend}"
        ) from None


def commit(connection: Connection, url: URL) -> None:
    """Commit, and say so if a failure leaves it open whether that happened."""
    try:
        connection.commit()
    except DBAPIError as error:
        # If SQLite could not write its log there is no commit in it; if not sync it, there may be.
        code = getattr(error.orig, "sqlite_errorname", "")
        if error.connection_invalidated or ("IOERR" in code and code != "SQLITE_IOERR_WRITE"):
            raise UnconfirmedError(
                f"The store {describe(url)} failed while a change was being saved: "
                f"{_cause(error)}. The change may or may not be stored, but not in part. When the "
                "store is back, look for a logged record before you enter it again; an import, "
                "an analysis or a report can simply be repeated."
            ) from None
        raise


def _cause(error: DBAPIError) -> str:
    return " ".join(str(error.orig).split()).rstrip(".")


def revision_of(connection: Connection) -> str | None:
    """The schema revision: None if this database is no store of ours, "" if it has lost it."""
    tables = inspect(connection).get_table_names()
    if not diagnosis.is_ours(tables):
        return None
    return _revision(connection) if "alembic_version" in tables else ""


def _revision(connection: Connection) -> str:
    found = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalars().all()
    return str(found[0]) if len(found) == 1 else ""


def objects_of(connection: Connection) -> list[str]:
    found = inspect(connection)
    return found.get_table_names() + found.get_view_names()


def require_store(connection: Connection, name: str, *, or_older: bool = False) -> str:
    """The revision of a store that this version can use."""
    revision = revision_of(connection)
    if revision is None:
        raise diagnosis.no_store(name, objects_of(connection))
    diagnosis.require_revision(name, revision, SCHEMA_REVISION, or_older=or_older)
    if revision == SCHEMA_REVISION:
        diagnosis.require_tables(name, inspect(connection).get_table_names())
        if connection.scalar(select(StoreSettings.id)) is None:
            raise diagnosis.DamagedError(name, "its settings are missing")
    return revision


class Store:
    """An open store. Opening never creates one: `migrate.create` does."""

    def __init__(
        self, location: str | os.PathLike[str] | None = None, *, read_only: bool = False
    ) -> None:
        self.url = resolve(location)
        self.name = describe(self.url)
        if path := file_of(self.url):
            diagnosis.require_file(path)
        self._engine = connect(self.url, read_only=read_only)
        try:
            self.timezone, self.simulated = self._settings()
        except RelstoreError:
            self.close()
            raise

    @property
    def location(self) -> str:
        """For another process to open it by. It may hold a password, so it is never shown."""
        return str(file_of(self.url) or self.url.render_as_string(hide_password=False))

    def _settings(self) -> tuple[str, bool]:
        with self.reading() as connection:
            self._revision = require_store(connection, self.name)
            row = connection.execute(select(StoreSettings.timezone, StoreSettings.simulated)).one()
        return row.timezone, row.simulated

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent view of the store, whatever is written meanwhile."""
        with explained(self.url), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction, committed on leaving unless rolled back. Writers take turns."""
        with explained(self.url), self._engine.connect() as connection:
            connection.execution_options(writes=True).begin()
            # An upgrade takes the same lock, so none can come between this and the commit.
            if _revision(connection) != self._revision:
                raise RelstoreError(
                    f"{self.name} was upgraded while this was running. Nothing more was written. "
                    "Start it again with the newer relstore."
                )
            yield connection
            commit(connection, self.url)

    def close(self) -> None:
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()
