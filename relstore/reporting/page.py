"""Stored results to one self-contained HTML page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from relstore import _resources, language
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition
from relstore.reporting.sections import SECTIONS


@dataclass(frozen=True)
class _Section:
    name: str
    title: str
    content: Any


@cache
def _templates(spoken: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_resources.folder("templates") / "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.i18n"],
    )
    environment.policies["ext.i18n.trimmed"] = True
    environment.install_gettext_translations(language.catalogue(spoken), newstyle=True)  # type: ignore[attr-defined]
    environment.globals.update(tr=language.tr, trc=language.trc, trn=language.trn, language=spoken)
    return environment


def render(definition: Definition, context: Context) -> str:
    sections = [
        _Section(name, language.tr(SECTIONS[name].TITLE), content)
        for name in definition.sections
        if (content := SECTIONS[name].build(context))
    ]
    page = _templates(language.current()).get_template("page.html")
    return page.render(title=definition.title, sections=sections, report=context, show=context.show)
