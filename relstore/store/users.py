"""Accounts for the web pages, and their passwords."""

import secrets
import unicodedata
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sqlalchemy import ColumnElement, Connection, delete, insert, select, update
from werkzeug.security import check_password_hash, generate_password_hash

from relstore.errors import RelstoreError
from relstore.store.database import Store
from relstore.store.tables.users import USER_ROLES, User, WebSecret
from relstore.store.vocabulary import name_key

SHORTEST_PASSWORD = 8
LONGEST_PASSWORD = 1000
LONGEST_NAME = 64

_SCRYPT = "scrypt:32768:8:1"
# Checking this takes the work of a real hash, and matches no password.
_NOBODYS_HASH = f"{_SCRYPT}$nobody$"
_ACCOUNTS = select(User.name, User.role, User.created_at, User.session_token)


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    role: str
    created_at: datetime
    session_token: str = field(repr=False)


def secret_key(store: Store) -> str:
    """Made on first use, and shared by every server of the store."""
    with store.reading() as connection:
        key = connection.scalar(select(WebSecret.secret))
    if key is None:
        with store.writing() as connection:
            key = connection.scalar(select(WebSecret.secret))
            if key is None:
                key = secrets.token_hex(32)
                connection.execute(insert(WebSecret).values(id=1, secret=key))
    return key


def exist(store: Store) -> bool:
    with store.reading() as connection:
        return connection.scalar(select(User.id).limit(1)) is not None


def accounts(store: Store) -> list[Account]:
    with store.reading() as connection:
        return [Account(*row) for row in connection.execute(_ACCOUNTS.order_by(User.name_key))]


def find(store: Store, name: str) -> Account | None:
    with store.reading() as connection:
        return _find(connection, name)


def named(store: Store, name: str) -> Account:
    with store.reading() as connection:
        return _require(connection, name)


def verified(store: Store, name: str, password: str) -> Account | None:
    """The account, if this is its password. An unknown name takes as long as a known one."""
    with store.reading() as connection:
        account = _find(connection, name)
        stored = connection.scalar(select(User.password_hash).where(_called(name)))
    return account if check_password_hash(stored or _NOBODYS_HASH, _normal(password)) else None


def check_new(store: Store, name: str, role: str) -> None:
    """Refuse what `add` would, before anyone types a password."""
    _role(role)
    with store.reading() as connection:
        _free_name(connection, name)


def add(store: Store, name: str, role: str, password: str) -> Account:
    values = {"role": _role(role), "created_at": datetime.now(UTC), **_secrets(password)}
    with store.writing() as connection:
        name = _free_name(connection, name)
        connection.execute(insert(User).values(name=name, name_key=name_key(name), **values))
        return _require(connection, name)


def set_password(store: Store, name: str, password: str) -> Account:
    return _change(store, name, _secrets(password))


def set_role(store: Store, name: str, role: str) -> Account:
    return _change(store, name, {"role": _role(role)})


def remove(store: Store, name: str) -> Account:
    with store.writing() as connection:
        account = _require(connection, name)
        connection.execute(delete(User).where(_called(name)))
    return account


def acceptable(password: str) -> bool:
    return SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD and not password.isspace()


def _change(store: Store, name: str, values: dict[str, str]) -> Account:
    with store.writing() as connection:
        connection.execute(update(User).where(_called(name)).values(values))
        return _require(connection, name)


def _called(name: str) -> ColumnElement[bool]:
    name = name.strip()
    # The drivers cannot send every character, and no account has the empty key.
    return User.name_key == (name_key(name) if name.isprintable() else "")


def _find(connection: Connection, name: str) -> Account | None:
    row = connection.execute(_ACCOUNTS.where(_called(name))).first()
    return Account(*row) if row else None


def _require(connection: Connection, name: str) -> Account:
    account = _find(connection, name)
    if account is None:
        raise RelstoreError(f"There is no user {name!r}. See `relstore user list`.")
    return account


def _free_name(connection: Connection, name: str) -> str:
    name = name.strip()
    if not (name.isprintable() and name_key(name) and len(name) <= LONGEST_NAME):
        raise RelstoreError(
            f"{name!r} cannot be a user's name. Give 1 to {LONGEST_NAME} visible characters."
        )
    if taken := _find(connection, name):
        raise RelstoreError(
            f"The user {taken.name!r} exists already. Choose another name, or change the account "
            "with `relstore user password` or `relstore user role`."
        )
    return name


def _role(given: str) -> str:
    role = given.strip().lower()
    if role not in USER_ROLES:
        raise RelstoreError(f"{given!r} is not a role. Choose from: {', '.join(USER_ROLES)}.")
    return role


def _secrets(password: str) -> dict[str, str]:
    if not acceptable(password):
        raise RelstoreError(
            f"A password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters. "
            "Nothing was changed."
        )
    return {
        "password_hash": generate_password_hash(_normal(password), _SCRYPT),
        "session_token": secrets.token_hex(16),
    }


def _normal(password: str) -> str:
    # Keyboards differ in how they compose letters such as й and é.
    return unicodedata.normalize("NFKC", password)
