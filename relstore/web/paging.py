"""The page of a list that was asked for."""

import re

from flask import abort, request


def page_number() -> int:
    text = request.args.get("page", "1")
    return int(text) if re.fullmatch("[1-9][0-9]{0,6}", text) else abort(404)
