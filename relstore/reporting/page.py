"""Stored results to one self-contained HTML page."""

import traceback
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    PrefixLoader,
    StrictUndefined,
)

from relstore import _resources, language
from relstore.errors import RelstoreError
from relstore.language import tr
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition
from relstore.reporting.sections import SECTIONS
from relstore.reporting.sentences.on_changes import period_name

_NAMED_IN_SCOPE = 6


@dataclass(frozen=True)
class _Section:
    name: str
    title: str
    content: Any


@cache
def _templates(overrides: Path | None) -> Environment:
    own = FileSystemLoader(_resources.folder("templates") / "report")
    loaders: list[BaseLoader] = [own, PrefixLoader({"built-in": own})]
    if overrides:
        loaders.insert(0, FileSystemLoader(overrides, encoding="utf-8-sig"))
    environment = Environment(
        loader=ChoiceLoader(loaders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    language.teach(environment)
    return environment


def render(definition: Definition, context: Context, overrides: Path | None = None) -> str:
    """A template in the folder `overrides` takes the place of the built-in one of its name."""
    sections = [
        _Section(name, tr(SECTIONS[name].TITLE), content)
        for name in definition.sections
        if (content := SECTIONS[name].build(context))
    ]
    overrides = overrides.resolve() if overrides and overrides.is_dir() else None
    heading = _heading(definition, context)
    try:
        page = _templates(overrides).get_template("page.html")
        return page.render(**heading, sections=sections, report=context, show=context.show)
    except Exception as error:
        if overrides is None:
            raise
        raise _in_override(error, overrides) from None


def _heading(definition: Definition, context: Context) -> dict[str, str]:
    show, period, title = context.show, context.period, tr(definition.title)
    day = show.day(context.run.as_of)
    if period is None:
        when, as_of = day, tr("Records up to {day}", day=day)
    else:
        when = period_name(show, period)
        if context.run.as_of < period.last:
            as_of = tr("Period: {period}, so far; records up to {day}", period=when, day=day)
        else:
            as_of = tr("Period: {period}; records up to {day}", period=when, day=day)
    return {
        "title": f"{title}: {context.equipment}" if context.equipment else title,
        "language": language.current(),
        "when": when,
        "as_of": as_of,
        "scope": _scope(definition, context),
        "omitted": _omitted(definition, context),
    }


def _scope(definition: Definition, context: Context) -> str:
    scope, said = definition.scope, []
    if scope.fleets:
        names = sorted({x.name for kind in context.types for x in kind.fleets if x.name})
        said.append(tr("Fleet: {names}.", names=context.show.listed(names, _NAMED_IN_SCOPE)))
    if scope.types:
        names = sorted(kind.name for kind in context.types)
        said.append(tr("Type: {names}.", names=context.show.listed(names, _NAMED_IN_SCOPE)))
    if said and context.run.kit and context.run.kit.lines:
        said.append(tr("Spares are planned for all the units that share them."))
    return " ".join(said)


def _omitted(definition: Definition, context: Context) -> str:
    said, shown = [], len(context.detailed)
    if "indicators" in definition.sections and shown and len(context.types) > context.limits.types:
        said.append(
            tr(
                "Types shown in detail: {shown} of {total}, those with most failures. The workbook "
                "and the SQL views have them all. For another type’s pages, name it under [scope] "
                "in a report definition.",
                shown=context.show.count(shown),
                total=context.show.count(len(context.types)),
            )
        )
    if context.shortened:
        said.append(
            tr(
                "Some rows and charts are left out to keep within the limit of pages ({pages}). "
                "The workbook has their figures.",
                pages=context.limits.pages,
            )
        )
    return " ".join(said)


def _in_override(error: Exception, overrides: Path) -> RelstoreError:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [x for x in frames if Path(x.filename).is_relative_to(overrides)]
    where = f"{theirs[-1].filename}, line {theirs[-1].lineno}" if theirs else str(overrides)
    return RelstoreError(
        f"A template cannot be used ({where}): {str(error).removesuffix('.')}. "
        "Mend it and save it as UTF-8, or remove it to get the built-in one."
    )
