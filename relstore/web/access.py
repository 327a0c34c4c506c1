"""Who may do what."""

from flask import Flask, g
from flask_wtf import CSRFProtect


def install(app: Flask) -> None:
    import secrets

    app.secret_key = secrets.token_bytes()
    CSRFProtect(app)

    @app.before_request
    def everyone() -> None:
        g.role = "engineer"
