"""Pages."""

from flask import Blueprint

from relstore.web.site import needs

blueprint = Blueprint("upload", __name__)


@blueprint.get("/upload")
@needs("engineer")
def start(**_: object) -> str:
    return ""
