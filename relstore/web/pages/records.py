"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("records", __name__)


@blueprint.get("/records/<kind>/<int:record_id>")
@needs("viewer")
def show(**_: object) -> str:
    return ""
