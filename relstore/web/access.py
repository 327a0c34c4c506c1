"""Who may do what: the check that every request passes, and the sessions behind it."""

import hashlib
import hmac
import ipaddress
import re
import threading
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from flask import Flask, abort, current_app, g, redirect, request, session, url_for
from flask_login import LoginManager, UserMixin, current_user, login_user
from flask_wtf import CSRFProtect
from werkzeug.exceptions import Forbidden
from werkzeug.wrappers import Response

from relstore.store import users
from relstore.web import site
from relstore.web.returning import this_page

_IDLE_SESSION = timedelta(days=60)
_HOST = re.compile(r"(?:\[([0-9a-f:]+)\]|([a-z0-9.]+))(?::[0-9]+)?")
_SIGNS_OF_A_PROXY = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


class NotLocal(Forbidden):
    """With no accounts, the request came from or was meant for another machine."""


@dataclass(eq=False)
class _Member(UserMixin):  # type: ignore[misc]
    account: users.Account

    def get_id(self) -> str:
        return f"{self.account.session_token}:{self.account.name}"


def install(app: Flask, settings: site.Settings) -> None:
    key = users.secret_key(settings.store)
    app.config.update(
        SECRET_KEY=key,
        # Browsers share cookies between ports, so each store needs a name of its own.
        SESSION_COOKIE_NAME=f"relstore_{hashlib.sha256(key.encode()).hexdigest()[:8]}",
        SESSION_COOKIE_SAMESITE="Lax",  # Strict would ask for a login at every scanned label
        SESSION_COOKIE_SECURE=(settings.public_url or "").startswith("https:"),
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=_IDLE_SESSION,
        WTF_CSRF_TIME_LIMIT=None,
        WTF_CSRF_SSL_STRICT=False,  # the token is enough, and some browsers send no referrer
    )
    logins = LoginManager(app, add_context_processor=False)
    logins.session_protection = None  # a phone changes its address all day
    logins.user_loader(_member)

    # Never cleared: removing the last account must not open a running server to everyone.
    locked = threading.Event()
    if not settings.loopback or settings.public_url or users.exist(settings.store):
        locked.set()

    @app.before_request
    def admit() -> Response | None:
        if request.endpoint == "static":
            return None
        if not locked.is_set() and users.exist(settings.store):
            locked.set()
        _identify(locked.is_set())
        _renew_daily()
        return _authorize()

    CSRFProtect(app)  # after `admit`, so that a stranger's upload is never parsed


def start_session(account: users.Account) -> None:
    login_user(_Member(account))


def _member(identity: str) -> _Member | None:
    token, _, name = identity.partition(":")
    account = users.find(site.store(), name)
    if account and hmac.compare_digest(account.session_token, token):
        return _Member(account)
    return None


def _identify(needs_login: bool) -> None:
    if not needs_login:
        if not _is_local():
            raise NotLocal
        g.role = "engineer"
    elif current_user.is_authenticated:
        g.role, g.user_name = current_user.account.role, current_user.account.name


def _is_local() -> bool:
    # Another site's name can be made to resolve to this machine: hence the Host header.
    host = _HOST.fullmatch(request.headers.get("Host", "").lower())
    return bool(
        host
        and (host[2] == "localhost" or _is_loopback(host[1] or host[2]))
        and _is_loopback(request.remote_addr or "")
        and not any(name in request.headers for name in _SIGNS_OF_A_PROXY)
    )


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return False


def _renew_daily() -> None:
    # Renewing with every answer would let a slow one undo a later logout.
    today = datetime.now(UTC).toordinal()
    if session.get("day") != today:
        session["day"] = today
        session.permanent = True


def _authorize() -> Response | None:
    if request.endpoint is None:
        return None  # Flask answers 404 or 405
    least = getattr(current_app.view_functions[request.endpoint], "least_role", None)
    if least is not None and site.may(least):
        return None
    if least is None or site.may("viewer"):
        abort(403)
    unsaved = "yes" if request.method == "POST" else None
    return redirect(url_for("accounts.login", next=this_page(), unsaved=unsaved), 303)
