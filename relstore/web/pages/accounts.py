"""Logging in and out, and changing one's own password."""

from flask import (
    Blueprint,
    current_app,
    flash,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from relstore.language import tr
from relstore.store import users
from relstore.store.vocabulary import name_key
from relstore.web import site
from relstore.web.access import start_session
from relstore.web.forms import Form
from relstore.web.returning import local_path
from relstore.web.site import needs
from relstore.web.throttle import WINDOW_S, Attempt, Throttle

blueprint = Blueprint("accounts", __name__)


class _Throttled(Exception):
    pass


@blueprint.record_once
def _install(state: BlueprintSetupState) -> None:
    state.app.extensions["throttle"] = Throttle()


@blueprint.route("/login", methods=["GET", "POST"])
@needs("public")
def login() -> ResponseReturnValue:
    onward = redirect(local_path(request.args.get("next")), 303)
    form, problem, status = Form.of_request(), "", 200
    if site.may("viewer") and not (form.posted and site.who()):
        return onward
    if form.posted:
        try:
            if account := _verified(form["name"]):
                _start_afresh(account)
                return onward
            problem, status = tr("The name or the password is wrong."), 422
        except _Throttled:
            problem, status = _wait(), 429
    page = render_template(
        "accounts/login.html", form=form, problem=problem, no_users=not users.exist(site.store())
    )
    return page, status


@blueprint.post("/logout")
@needs("public")
def logout() -> ResponseReturnValue:
    _clear_session()
    return redirect(url_for(".login"), 303)


@blueprint.route("/password", methods=["GET", "POST"])
@needs("viewer")
def password() -> ResponseReturnValue:
    name, form = site.who(), Form.of_request()
    if name is None:
        return redirect(url_for("home.index"), 303)
    rule = tr("Use at least {n} characters.", n=users.SHORTEST_PASSWORD)
    if form.posted:
        new = request.form.get("new", "")
        if len(new) > users.LONGEST_PASSWORD:
            form.errors["new"] = tr("This password is too long.")
        elif not users.acceptable(new):
            form.errors["new"] = rule
        elif new != request.form.get("again"):
            form.errors["again"] = tr("The two new passwords differ.")
        else:
            try:
                if _verified(name):
                    _start_afresh(users.set_password(site.store(), name, new))
                    flash(tr("Your password is changed. Your other devices are logged out."))
                    return redirect(url_for("home.index"), 303)
                form.errors["password"] = tr("This is not your current password.")
            except _Throttled:
                form.errors["password"] = _wait()
    return render_template("accounts/password.html", form=form, rule=rule), form.status


def _verified(name: str) -> users.Account | None:
    throttle: Throttle = current_app.extensions["throttle"]
    name = name[: 2 * users.LONGEST_NAME]
    attempt = Attempt.of(name, request.remote_addr or "", session.get("last") == name_key(name))
    if not throttle.admit(attempt):
        raise _Throttled
    # Not from `Form`, which trims spaces.
    account = users.verified(site.store(), name, request.form.get("password", ""))
    if account:
        throttle.succeeded(attempt)
    return account


def _wait() -> str:
    return tr("Too many wrong passwords. Try again in {n} minutes.", n=WINDOW_S // 60)


def _start_afresh(account: users.Account) -> None:
    _clear_session()
    session["last"] = name_key(account.name)
    start_session(account)


def _clear_session() -> None:
    """The CSRF token goes too; who last used this browser stays, for the throttle."""
    last = session.get("last")
    session.clear()
    session.permanent = True
    session["last"] = last
