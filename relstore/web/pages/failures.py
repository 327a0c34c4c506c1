"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("failures", __name__)


@blueprint.get("/failures")
@needs("viewer")
def index(**_: object) -> str:
    return ""
