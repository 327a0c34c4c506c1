"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("setup", __name__)


@blueprint.get("/setup")
@needs("engineer")
def index(**_: object) -> str:
    return ""


@blueprint.get("/setup/equipment")
@needs("engineer")
def equipment(**_: object) -> str:
    return ""
