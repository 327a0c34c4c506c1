"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("work", __name__)


@blueprint.get("/log/preventive")
@needs("technician")
def preventive(**_: object) -> str:
    return ""


@blueprint.get("/log/inspection")
@needs("technician")
def inspection(**_: object) -> str:
    return ""


@blueprint.get("/log/operation")
@needs("technician")
def operation(**_: object) -> str:
    return ""
