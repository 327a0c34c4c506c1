"""The choice of language: the reader's own, else the browser's."""

from flask import Blueprint
from werkzeug.wrappers import Request

from relstore.language import LOCALES

blueprint = Blueprint("language", __name__)


def chosen_language(request: Request) -> str:
    chosen = request.cookies.get("language")
    return chosen if chosen in LOCALES else request.accept_languages.best_match(LOCALES, "en")
