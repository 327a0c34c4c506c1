"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("readings", __name__)


@blueprint.get("/readings")
@needs("technician")
def enter(**_: object) -> str:
    return ""
