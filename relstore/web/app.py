"""Puts the web application together."""

from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask
from jinja2 import StrictUndefined
from werkzeug.wrappers import Request

from relstore import _resources, language
from relstore.reporting.formatting import Formatter
from relstore.web import access, advice, errors, guards, labels, site
from relstore.web.pages import BLUEPRINTS
from relstore.web.pages.language import chosen_language
from relstore.web.returning import this_page


class _App(Flask):
    def wsgi_app(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with language.speaking(chosen_language(Request(environ))):
            return super().wsgi_app(environ, start_response)


def create_app(settings: site.Settings) -> Flask:
    folder = _resources.folder("templates") / "web"
    app = _App(__name__, template_folder=folder, static_folder=folder / "static")
    app.extensions["relstore"] = settings
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    language.teach(app.jinja_env)
    for helper in (site.may, this_page, advice.today, *labels.FOR_TEMPLATES):
        app.jinja_env.globals[helper.__name__] = helper
    app.context_processor(_for_templates)
    guards.install(app)
    access.install(app, settings)
    errors.install(app)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    return app


def _for_templates() -> dict[str, Any]:
    return {
        "language": language.current(),
        "languages": language.NAMES,
        "show": Formatter(),
        "simulated": site.store().simulated,
        "user_name": site.who(),
    }
