"""Coming back to a page after a login or a change of language."""

import re
from urllib.parse import quote

from flask import current_app, request, url_for

# Browsers read a backslash as a slash, and drop tabs and line breaks.
_LOCAL = re.compile(r"/(?!/)[\x21-\x5b\x5d-\x7e]{0,2000}")


def local_path(given: str | None) -> str:
    """`given` if it is a page of this site, else the home page."""
    return given if given and _LOCAL.fullmatch(given) else url_for("home.index")


def this_page() -> str:
    """The address that was asked for, if a browser can open it again."""
    routes = current_app.create_url_adapter(request)
    if request.endpoint is None or routes is None or not routes.test(method="GET"):
        return url_for("home.index")
    query = quote(request.query_string, safe="%&=+/")
    return local_path(quote(request.path) + (f"?{query}" if query else ""))
