"""The choice of language: the reader's own, else the browser's."""

from datetime import timedelta

from flask import Blueprint, abort, current_app, redirect, request
from werkzeug.wrappers import Request, Response

from relstore.language import LOCALES
from relstore.web.returning import local_path
from relstore.web.site import needs

blueprint = Blueprint("language", __name__)


def chosen_language(request: Request) -> str:
    chosen = request.cookies.get("language")
    return chosen if chosen in LOCALES else request.accept_languages.best_match(LOCALES, "en")


@blueprint.post("/language")
@needs("public")
def choose() -> Response:
    chosen = request.form.get("language", "")
    if chosen not in LOCALES:
        abort(400)
    response = redirect(local_path(request.form.get("next")), 303)
    response.set_cookie(
        "language",
        chosen,
        max_age=timedelta(days=365),
        httponly=True,
        samesite="Lax",
        secure=current_app.config["SESSION_COOKIE_SECURE"],
    )
    return response
