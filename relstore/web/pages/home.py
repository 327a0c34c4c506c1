"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("home", __name__)


@blueprint.get("/")
@needs("viewer")
def index(**_: object) -> str:
    return ""
