"""The pages that say what went wrong, and what to do next."""

from flask import Flask, current_app, render_template, request
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from relstore.errors import RelstoreError
from relstore.language import tr
from relstore.web import site
from relstore.web.access import NotLocal
from relstore.web.guards import LARGEST_FORM, LARGEST_UPLOAD, MEGABYTE

_Answer = tuple[str, int, dict[str, str]]


def install(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(RelstoreError, _refusal)


def _http_error(error: HTTPException) -> _Answer:
    status = error.code or 500
    title, advice = _words(error)
    again = isinstance(error, CSRFError) or status in (413, 500)
    page = render_template(
        "error.html", title=title, advice=advice, again=again, resend=False, detail=""
    )
    allowed = error.valid_methods if isinstance(error, MethodNotAllowed) else None
    return page, status, {"Allow": ", ".join(allowed)} if allowed else {}


def _refusal(error: RelstoreError) -> _Answer:
    current_app.logger.error("%s %r: %s", request.method, request.path, error)
    resend = request.method == "POST" and _may_be_resent()
    page = render_template(
        "error.html",
        title=tr("This cannot be done just now"),
        advice=tr(
            "The store may be busy or out of reach. Try again in a minute; "
            "if it still fails, tell the person who runs this site."
        ),
        again=not resend,
        resend=resend,
        detail=str(error) if site.may("engineer") else "",  # it names files and servers
    )
    return page, 503, {}


def _may_be_resent() -> bool:
    if request.blueprint == "accounts" or request.mimetype == "multipart/form-data":
        return False  # passwords and files are never sent back
    try:
        # The store may have failed before the usual check of the token.
        current_app.extensions["csrf"].protect()
    except HTTPException:
        return False
    return True


def _words(error: HTTPException) -> tuple[str, str]:
    if isinstance(error, CSRFError):
        return tr("This form is out of date"), tr(
            "Nothing was saved. Open the form again and send it once more. "
            "The browser must accept this site's cookies."
        )
    if isinstance(error, NotLocal):
        return tr("This site opens only on its own computer"), tr(
            "Open it there as localhost. To let other devices in, add an account with "
            "the command “relstore user add”."
        )
    match error.code or 500:
        case 403:
            return tr("Your account may not do this"), tr(
                "If you need it, ask the person who runs this site to change your role."
            )
        case 404:
            return tr("There is no such page"), tr(
                "The address may be mistyped, or what it showed was renamed or removed."
            )
        case 405:
            return tr("This address cannot be opened this way"), tr(
                "Use the links and buttons on the pages."
            )
        case 413:
            return tr("This is too large to send"), tr(
                "Nothing was saved. A file may have up to {file} MB, and a form's text {form} MB. "
                "Split a larger file, or load it with the command “relstore import”.",
                file=LARGEST_UPLOAD // MEGABYTE,
                form=LARGEST_FORM // MEGABYTE,
            )
        case code if code >= 500:
            return tr("Something went wrong on the server"), tr(
                "If you were saving a record, check whether it is there before you enter it again. "
                "The cause is in the server's log: tell the person who runs this site."
            )
    return tr("The request was not understood"), tr(
        "Nothing was saved. Start again from the home page."
    )
