"""The pages that say what went wrong."""

from flask import Flask


def install(app: Flask) -> None:
    return None
