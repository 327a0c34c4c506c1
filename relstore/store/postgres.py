"""Connections to PostgreSQL that behave alike, however the server is set up."""

import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, func, select
from sqlalchemy.exc import ArgumentError, DBAPIError

from relstore.errors import RelstoreError

_WRITE_LOCK = 0x72656C73
_CONNECT_TIMEOUT_S = 10
# Both ends give up a peer that has vanished after about two minutes, which frees its locks.
_KEEPALIVE = {"keepalives_idle": 60, "keepalives_interval": 10, "keepalives_count": 6}
_SESSION = {
    "TimeZone": "UTC",
    "DateStyle": "ISO, YMD",
    "IntervalStyle": "postgres",
    "extra_float_digits": 3,  # with less than 1, numbers come back rounded
    "standard_conforming_strings": "on",
    # A writer must see what was committed while it waited for its turn.
    "default_transaction_isolation": "read committed",
    "jit": "off",
    **{f"tcp_{name}": value for name, value in _KEEPALIVE.items()},
}
_PASSWORD = re.compile(r"password\s*=", re.IGNORECASE)
_ADDRESS = re.compile(r"\s*(postgres(ql)?(:|//)|[\w.+-]{2,}:.*@)", re.IGNORECASE)
_URL_FORM = (
    "Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE. In a password, write @ as %40, "
    "& as %26 and % as %25; or leave the password out and set PGPASSWORD."
)
_jobs: ContextVar[tuple[tuple[str, Connection], ...]] = ContextVar("jobs", default=())


def malformed() -> RelstoreError:
    """The text is not repeated, as there is no telling which part of it is the password."""
    return RelstoreError(f"--db is not a valid URL. {_URL_FORM}")


def refuse_as_path(text: str) -> None:
    """A mistyped address must not become the name of a file, which messages would show."""
    if _PASSWORD.search(text) or _ADDRESS.match(text):
        raise malformed()


def checked(text: str, url: URL) -> URL:
    """Refuse a URL in which part of the password would be taken for something else."""
    stray_at = url.password is not None and text.split(":", 2)[2].count("@") > 1
    before_query = (url.username, url.password, url.host, url.database)
    if stray_at or any(_PASSWORD.search(x or "") for x in before_query):
        raise malformed()
    if any(_PASSWORD.search(str(x)) for x in url.query.values()):
        raise malformed()
    return url.set(drivername="postgresql+psycopg")


def is_set_up(error: DBAPIError) -> bool:
    """Whether the driver blames the program for a bad option, a missing right or schema."""
    state = getattr(error.orig, "sqlstate", "")
    return state in ("42501", "3F000") or (state is None and error.statement is None)


def mend_for(error: DBAPIError) -> str:
    """A failure to connect has no SQLSTATE, so its words must tell."""
    said = str(error.orig)
    if getattr(error.orig, "sqlstate", None) == "42501" or "permission denied for" in said:
        return (
            "This role lacks a right. Connect as the store's owner, or have the owner grant it. "
            "A role from `relstore reader` can only read the views."
        )
    if "authentication failed" in said or "no password supplied" in said:
        return "Check the user's name and the password, in the URL, PGPASSWORD or the .pgpass file."
    if "pg_hba.conf" in said:
        return "Have the server's pg_hba.conf let this user in from this machine."
    if re.search('database ".*" does not exist', said):
        return "Check the database's name, or create it with createdb."
    return (
        "Check the address, that the server is running, and that no other program holds the store."
    )


def without_nul(value: Any) -> Any:
    """PostgreSQL's text cannot hold the character NUL."""
    return value.replace("\0", "\ufffd") if isinstance(value, str) else value


def connect(url: URL, *, read_only: bool, wait_s: float, **pool: Any) -> Engine:
    engine = _engine(url, pool)
    settings = _SESSION | ({"default_transaction_read_only": "on"} if read_only else {})

    @event.listens_for(engine, "connect", insert=True)
    def set_up(raw: Any, _: object) -> None:
        # Set here and not in `options`, which the URL or PGOPTIONS may use for other things.
        encoding = raw.info.parameter_status("server_encoding")
        if encoding != "UTF8":
            raw.close()
            raise RelstoreError(
                f"The PostgreSQL database has the encoding {encoding}, and a store needs UTF8. "
                "Create one with: createdb --encoding UTF8 --template template0 NAME"
            )
        raw.execute("; ".join(f"SET {name} = '{value}'" for name, value in settings.items()))
        # What was acknowledged must be on the disk. Stricter settings stay.
        raw.execute(
            "SELECT set_config('synchronous_commit', 'on', false) "
            "WHERE current_setting('synchronous_commit') = 'off'"
        )
        raw.commit()

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # Transactions pause while files are read or written, which a server may not allow for.
        run, patient = connection.exec_driver_sql, "SET LOCAL idle_in_transaction_session_timeout=0"
        if connection.get_execution_options().get("writes"):
            wait = f"SET LOCAL lock_timeout = {max(1, round(wait_s * 1000))}"
            run(f"{patient}; {wait}; SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
            _confirm_jobs()
        else:
            run(f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {patient}")

    @event.listens_for(engine, "before_cursor_execute", retval=True, named=True)
    def clean(statement: str, parameters: Any, **_: Any) -> tuple[str, Any]:
        return statement, _cleaned(parameters)

    return engine


def _engine(url: URL, pool: dict[str, Any]) -> Engine:
    defaults: dict[str, Any] = dict(_KEEPALIVE, fallback_application_name="relstore")
    if "PGCONNECT_TIMEOUT" not in os.environ:
        defaults["connect_timeout"] = _CONNECT_TIMEOUT_S
    arguments = {name: value for name, value in defaults.items() if name not in url.query}
    try:
        from psycopg import pq
    except ImportError:
        raise RelstoreError(
            "PostgreSQL needs its driver. Install it with: pip install 'psycopg[binary]'"
        ) from None
    # The driver would name an unknown option, which may be the tail of a password.
    if not set(url.query) <= {x.keyword.decode() for x in pq.Conninfo.get_defaults()}:
        raise RelstoreError(f"--db has an option that PostgreSQL does not know. {_URL_FORM}")
    arguments["client_encoding"] = "utf8"
    try:
        return create_engine(url, connect_args=arguments, pool_pre_ping=True, **pool)
    except ArgumentError:
        raise malformed() from None


def _cleaned(parameters: Any) -> Any:
    if isinstance(parameters, dict):
        return {name: without_nul(value) for name, value in parameters.items()}
    if isinstance(parameters, list | tuple):
        return type(parameters)(map(_cleaned, parameters))
    return without_nul(parameters)


@contextmanager
def job_lock(connection: Connection, job: str) -> Iterator[bool]:
    """A lock that lasts as long as the connection's session, with no transaction left open."""
    key = zlib.crc32(f"relstore {job}".encode())
    connection.exec_driver_sql("SET idle_session_timeout = 0")
    held = bool(connection.scalar(select(func.pg_try_advisory_lock(key))))
    connection.commit()
    if not held:
        yield False
        return
    before = _jobs.set((*_jobs.get(), (job, connection)))
    try:
        yield True
    finally:
        _jobs.reset(before)
        # Closing the session frees the lock too, but only a moment later.
        with suppress(DBAPIError):
            if not connection.invalidated:
                connection.execute(select(func.pg_advisory_unlock(key)))
        connection.invalidate()


def _confirm_jobs() -> None:
    """Asked once it is our turn to write, so whoever takes a job over writes after us."""
    for job, connection in _jobs.get():
        with suppress(DBAPIError):
            if not connection.invalidated:
                connection.execute(select(1))
                connection.commit()
                continue
        raise RelstoreError(
            f"The connection that held the lock on the {job} job was lost, so another machine "
            "may have taken the job over. Nothing more was stored. Run it again."
        )
