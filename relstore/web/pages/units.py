"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("units", __name__)


@blueprint.get("/units")
@needs("viewer")
def index(**_: object) -> str:
    return ""


@blueprint.get("/unit")
@needs("viewer")
def show(**_: object) -> str:
    return ""


@blueprint.get("/labels")
@needs("viewer")
def labels(**_: object) -> str:
    return ""
