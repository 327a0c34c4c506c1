"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("analysis", __name__)


@blueprint.get("/analysis")
@needs("engineer")
def index(**_: object) -> str:
    return ""
