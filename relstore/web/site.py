"""What every page needs: the store, who is asking, and what they may do."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args

from flask import current_app, g

from relstore.store.database import Store

Role = Literal["public", "viewer", "technician", "engineer"]
ROLES: tuple[Role, ...] = get_args(Role)

_View = TypeVar("_View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Settings:
    store: Store
    loopback: bool = True  # whether it listens on this machine alone
    public_url: str | None = None  # as people reach it through a proxy
    definitions: Path | None = None


def settings() -> Settings:
    found: Settings = current_app.extensions["relstore"]
    return found


def store() -> Store:
    return settings().store


def needs(role: Role) -> Callable[[_View], _View]:
    """The least role that may use a view. A view without it is refused to everyone."""

    def marked(view: _View) -> _View:
        view.least_role = role  # type: ignore[attr-defined]
        return view

    return marked


def may(role: Role) -> bool:
    return ROLES.index(g.get("role", "public")) >= ROLES.index(role)


def who() -> str | None:
    """The name under which writes are recorded; None stands for the server's login name."""
    name: str | None = g.get("user_name")
    return name
