"""The issued reports, served from the store."""

import re
from functools import partial
from io import BytesIO
from zoneinfo import ZoneInfo

from flask import Blueprint, Response, abort, render_template, send_file

from relstore.language import tr
from relstore.periods import Period
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences.on_changes import period_name
from relstore.store.browse import shelf
from relstore.web import labels, site
from relstore.web.listing import paged
from relstore.web.site import needs

blueprint = Blueprint("reports", __name__)
_TYPES = {
    "html": "text/html",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A site may have templates of its own, so a report gets no script and no share in our origin.
_POLICY = (
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_LARGEST_ID = 2**31 - 1


@blueprint.get("/reports")
@needs("viewer")
def index() -> str:
    store, show = site.store(), Formatter()
    return render_template(
        "reports/index.html",
        page=paged(partial(shelf.read_shelf, store)),
        title_of=lambda report: tr(report.title),
        period_of=lambda report: period_name(show, Period.parse(report.period)),
        issued=lambda report: labels.moment(report.issued_at, ZoneInfo(store.timezone)),
    )


@blueprint.get("/reports/<int:report_id>.<extension>")
@needs("viewer")
def file(report_id: int, extension: str) -> Response:
    known = extension in _TYPES and report_id <= _LARGEST_ID
    found = shelf.read_file(site.store(), report_id, extension) if known else None
    name, content = found or abort(404)
    response = send_file(
        BytesIO(content),
        _TYPES[extension],
        as_attachment=extension != "html",
        download_name=re.sub(r"[^\w.-]+", "_", name).lstrip("."),
    )
    if extension == "html":
        response.headers["Content-Security-Policy"] = _POLICY
    return response
