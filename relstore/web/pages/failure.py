"""Pages."""

from flask import Blueprint

from relstore.web import labels
from relstore.web.site import needs

blueprint = Blueprint("failure", __name__)


@blueprint.get("/log")
@needs("technician")
def new(**_: object) -> str:
    return ""


for _helper in labels.FOR_TEMPLATES:
    blueprint.add_app_template_global(_helper)
