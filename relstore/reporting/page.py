"""Stored results to one self-contained HTML page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from relstore import _resources
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition
from relstore.reporting.sections import SECTIONS


@dataclass(frozen=True)
class _Section:
    name: str
    title: str
    content: Any


@cache
def _templates() -> Environment:
    return Environment(
        loader=FileSystemLoader(_resources.folder("templates") / "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(definition: Definition, context: Context) -> str:
    sections = [
        _Section(name, SECTIONS[name].TITLE, content)
        for name in definition.sections
        if (content := SECTIONS[name].build(context))
    ]
    page = _templates().get_template("page.html")
    return page.render(title=definition.title, sections=sections, report=context, show=context.show)
