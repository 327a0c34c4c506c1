"""The findings about the records, grouped by kind."""

from dataclasses import dataclass

from relstore.etl.findings import KINDS, Kind
from relstore.reporting.context import Context
from relstore.store.run_results import Example, FindingGroup

TITLE = "Quality of the records"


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
    show = context.show
    # A run stored by another version may hold a kind that this one does not know.
    kind = KINDS.get(found.code, Kind(found.level, found.code, "", ""))
    if found.units == found.count:
        extent = show.counted(found.units, "unit")
    elif found.units:
        extent = f"{show.counted(found.count, 'case')} on {show.counted(found.units, 'unit')}"
    else:
        extent = show.counted(found.count, "case") if found.count > 1 else ""
    examples = [(_about(context, example), example) for example in found.examples]
    return Group(kind.title, extent, kind.advice, examples, found.count - len(examples))


def _about(context: Context, example: Example) -> str:
    if example.equipment:
        names = [f"Unit {example.equipment}", example.subsystem]
    elif example.subsystem and len(context.types) == 1:
        names = [example.subsystem]
    else:
        names = [example.equipment_type, example.subsystem]
    return ", ".join(name for name in names if name)
