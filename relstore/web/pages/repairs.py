"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("repairs", __name__)


@blueprint.get("/repairs")
@needs("viewer")
def index(**_: object) -> str:
    return ""


@blueprint.get("/repairs/<int:record_id>")
@needs("technician")
def close(**_: object) -> str:
    return ""
