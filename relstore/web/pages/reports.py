"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("reports", __name__)


@blueprint.get("/reports")
@needs("viewer")
def index(**_: object) -> str:
    return ""
