"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("accounts", __name__)


@blueprint.get("/login")
@needs("public")
def login(**_: object) -> str:
    return ""


@blueprint.get("/logout")
@needs("public")
def logout(**_: object) -> str:
    return ""
