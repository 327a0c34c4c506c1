"""PostgreSQL roles that can read the views, and nothing else."""

from typing import Any

from sqlalchemy import Connection

from relstore.errors import RelstoreError
from relstore.store import views
from relstore.store.database import Store, file_of
from relstore.store.tables.users import SECRET_COLUMNS

_LONGEST_NAME = 63  # bytes; the server would cut a longer one
# Roles belong to the whole server. This comment tells ours from another program's.
_MARK = "relstore reader"
_SET_UP = """
{verb} ROLE {role} LOGIN PASSWORD {password};
COMMENT ON ROLE {role} IS {mark};
ALTER ROLE {role} SET default_transaction_read_only = on;
GRANT CONNECT ON DATABASE {database} TO {role};
GRANT USAGE ON SCHEMA {schema} TO {role};
GRANT SELECT ON alembic_version, store_settings TO {role}"""
# A grant on a table outlives the views, and so says who the readers of this store are.
_READERS = """
SELECT DISTINCT r.rolname FROM pg_class t, aclexplode(t.relacl) x, pg_roles r
WHERE t.oid = 'store_settings'::regclass AND r.oid = x.grantee
    AND shobj_description(r.oid, 'pg_authid') = %s"""


def require_server(store: Store) -> None:
    if file_of(store.url):
        raise RelstoreError(
            f"{store.name} is a SQLite file, which has no roles: its file permissions decide who "
            "may read and write. Whoever can read it can also read the password hashes, so give "
            "others the files of `relstore export`, or move the store to PostgreSQL."
        )


def set_up(store: Store, name: str, password: str) -> bool:
    """Create the role, or give it a new password. Return whether it is new."""
    import psycopg
    from psycopg.sql import SQL, Identifier

    if not (name.strip() and name.isprintable() and len(name.encode()) <= _LONGEST_NAME):
        raise RelstoreError(f"A role's name is 1 to {_LONGEST_NAME} bytes of printable text.")
    if not password or "\0" in password:
        raise RelstoreError("The password is empty or holds a NUL. Choose another.")
    with store.writing() as connection:
        raw: Any = connection.connection.driver_connection
        try:
            about = "SELECT shobj_description(oid, 'pg_authid') FROM pg_roles WHERE rolname = %s"
            found = raw.execute(about, [name]).fetchone()
            if found and found[0] != _MARK:
                raise RelstoreError(
                    f"The role {name!r} exists, and is not a reader that relstore made. "
                    "Choose another name."
                )
            # Hashed here, so that the password reaches neither the server nor its log.
            hashed = raw.pgconn.encrypt_password(password.encode(), name.encode(), b"scram-sha-256")
            database, schema = raw.execute("SELECT current_database(), current_schema()").fetchone()
            raw.execute(
                SQL(_SET_UP).format(
                    verb=SQL("ALTER" if found else "CREATE"),
                    role=Identifier(name),
                    password=hashed.decode(),
                    mark=_MARK,
                    database=Identifier(database),
                    schema=Identifier(schema),
                )
            )
            grant_views(connection)
            _refuse_secrets(raw, name)
        except psycopg.Error as error:
            cause = error.diag.message_primary or " ".join(str(error).split())
            raise RelstoreError(
                f"The role {name!r} was not set up: {cause}. Check the name, and connect as a "
                "superuser, or as an owner of the store who has CREATEROLE."
            ) from None
    return not found


def grant_views(connection: Connection) -> None:
    """Let every reader read every view. A view that is made anew has lost its grants."""
    if connection.dialect.name != "postgresql":
        return
    from psycopg.sql import SQL, Identifier

    raw: Any = connection.connection.driver_connection
    names = SQL(", ").join(map(Identifier, views.definitions("postgresql")))
    for (reader,) in raw.execute(_READERS, [_MARK]).fetchall():
        raw.execute(SQL("GRANT SELECT ON {} TO {}").format(names, Identifier(reader)))


def _refuse_secrets(raw: Any, name: str) -> None:
    for table, column in sorted(SECRET_COLUMNS):
        asked = "SELECT has_column_privilege(%s::name, %s::text, %s::text, 'SELECT')"
        if raw.execute(asked, [name, table, column]).fetchone()[0]:
            raise RelstoreError(
                f"The role {name!r} could read {table}.{column}, through a grant to it, to one of "
                "its groups or to PUBLIC. Nothing was changed. Revoke that, and run this again."
            )
