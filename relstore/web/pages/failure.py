"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("failure", __name__)


@blueprint.get("/log")
@needs("technician")
def new(**_: object) -> str:
    return ""
