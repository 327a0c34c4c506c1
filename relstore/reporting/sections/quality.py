"""The findings about the records, grouped by kind."""

from dataclasses import dataclass

from relstore.etl.findings import KINDS, Kind
from relstore.language import mark, tr, trn
from relstore.reporting.context import Context
from relstore.reporting.sentences import wording
from relstore.store.runs.results import Example, FindingGroup

TITLE = mark("Quality of the records")


@dataclass(frozen=True)
class Group:
    title: str
    extent: str
    advice: str
    examples: list[tuple[str, Example]]  # each with what it is about
    more: int


def build(context: Context) -> dict[str, list[Group]] | None:
    if not context.types:
        return None
    return {level: groups(context, level) for level in ("warning", "assumption")}


def groups(context: Context, level: str) -> list[Group]:
    """The kinds found at this level, the weightiest first."""
    weight = {code: index for index, code in enumerate(KINDS)}
    found = [group for group in context.run.findings if group.level == level]
    found.sort(key=lambda group: weight.get(group.code, len(weight)))
    return [_group(context, group) for group in found]


def _group(context: Context, found: FindingGroup) -> Group:
    # A run stored by another version may hold a kind that this one does not know.
    kind = KINDS.get(found.code, Kind(found.level, found.code, "", ""))
    cases = trn("{n}\u00a0case", "{n}\u00a0cases", found.count)
    if found.units == found.count:
        extent = wording.units(found.units)
    elif found.units:
        extent = trn(
            "{cases} on {n}\u00a0unit", "{cases} on {n}\u00a0units", found.units, cases=cases
        )
    else:
        extent = cases if found.count > 1 else ""
    examples = [(_about(context, x), x) for x in found.examples[: context.limits.examples]]
    # The empty message would give the catalogue's header.
    advice = kind.advice and tr(kind.advice)
    return Group(tr(kind.title), extent, advice, examples, found.count - len(examples))


def _about(context: Context, example: Example) -> str:
    if example.equipment:
        names = [tr("Unit {tag}", tag=example.equipment), example.subsystem]
    elif example.subsystem and len(context.types) == 1:
        names = [example.subsystem]
    else:
        names = [example.equipment_type, example.subsystem]
    return ", ".join(name for name in names if name)
