"""Page one: what to do, then what matters, in plain sentences."""

from collections.abc import Callable, Iterator
from datetime import date
from itertools import product

from relstore.language import mark, tr, trc, trn
from relstore.reporting import tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.page_one import Group, Point, Summary
from relstore.reporting.sections import indicators, quality
from relstore.reporting.sentences import (
    on_causes,
    on_changes,
    on_failures,
    on_forecasts,
    on_peers,
    on_spares,
    on_system,
    on_wear,
    on_work,
)
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell, Table
from relstore.store.runs.results import TypeResults

TITLE = mark("What to do, and what matters")
_TYPES_IN_WORDS, _TYPES_IN_ACTIONS = 3, 2
# What a type says, in the order in which it is given room.
_BY_WEIGHT = (
    "how_often", "service", "wear", "worst_units", "main_cause", "what_fails", "single_points",
    "trend", "early_failures", "fleets", "cost", "downtime",
)  # fmt: skip


def build(context: Context) -> Summary:
    types = context.types
    if not types:
        advice = tr(
            "The store holds no equipment. Load the equipment and its "
            "failures with “relstore import”, then write the report again."
        )
        nothing = Point("nothing", trc("page one", "Nothing to report yet"), [advice])
        return Summary([], None, None, [], None, [Group(None, [nothing])])
    records = Point("records", trc("page one", "The records"), [_records(context)])
    if len(types) == 1:
        tiles, table = _tiles(context, types[0]), None
        groups = [Group(None, [*_points(context, types[0]), records])]
    else:
        tiles, table = [], _by_type(context, context.limits.types)
        groups = [Group(kind.name, _news(context, kind)) for kind in types[:_TYPES_IN_WORDS]]
        groups.append(Group(trc("page one", "All types"), [records]))
    changes, to_date = _changes(context), None
    if context.period:
        day = context.show.day(context.run.as_of)
        to_date = tr("From all records up to {day}", day=day)
    return _fitted(context, Summary(_actions(context), changes, to_date, tiles, table, groups))


def _by_name(context: Context, said: list[tuple[TypeResults, str]]) -> list[str]:
    named = len(context.types) > 1
    return [f"{kind.name}: {text}" if named else text for kind, text in said]


def _actions(context: Context) -> list[Point]:
    show, kit = context.show, context.run.kit

    def by_type(say: Callable[[Formatter, TypeResults], str]) -> list[str]:
        said = [(kind, text) for kind in context.types if (text := say(show, kind))]
        return _by_name(context, said[:_TYPES_IN_ACTIONS])

    order = [on_spares.order_in_brief(context, kit)] if kit and kit.lines else []
    due = [on_work.work_due(context)] if context.run.due else []
    actions = [
        Point("spares", trc("page one", "Spares"), order),
        Point("due", trc("page one", "Work due"), due),
        Point("replace", trc("page one", "Replacement"), by_type(on_work.replace)),
        Point("risk", trc("page one", "Most at risk"), by_type(on_forecasts.at_risk)),
        Point("forecast", trc("page one", "Forecast"), by_type(on_forecasts.expect)),
    ]
    return [action for action in actions if action.lines]


def _changes(context: Context) -> Group | None:
    if context.period is None:
        return None
    # A real change leads, however small its type.
    types = sorted(context.types, key=lambda kind: not _changed(context, kind))
    said = [(kind, text) for kind in types if (text := on_changes.headline(context, kind))]
    if not said:
        return None
    lines = _by_name(context, said[:_TYPES_IN_WORDS])
    name = on_changes.period_name(context.show, context.period)
    point = Point("changes", trc("page one", "What changed"), lines)
    return Group(tr("In this period: {period}", period=name), [point])


def _changed(context: Context, kind: TypeResults) -> bool:
    changes = on_changes.changes_of(context, kind)
    return changes is not None and (
        changes.whole.now.verdict in ("worse", "better")
        or any(part.now.verdict == "worse" for part in changes.parts)
    )


def _fitted(context: Context, summary: Summary) -> Summary:
    wanted = [(group, group.points[:]) for group in summary.groups]
    cuts = _cuts(context, summary)
    while summary.overflows and next(cuts, False):
        pass
    # A big cut may leave room to put some findings back, the weightiest first.
    for code, (group, points) in product(_BY_WEIGHT, wanted):
        kept = group.points[:]
        group.points[:] = [point for point in points if point in kept or point.code == code]
        if summary.overflows:
            group.points[:] = kept
    return summary


def _cuts(context: Context, summary: Summary) -> Iterator[bool]:
    """Each step drops the lightest thing that is left. Later sections have all of it."""
    groups, actions = summary.groups, summary.actions
    for code, group in product(reversed(_BY_WEIGHT), groups[::-1]):
        if len(group.points) > 1:
            group.points[:] = [point for point in group.points if point.code != code]
            yield True
    # Then whole types, from the last; the first type and the records stay.
    while groups[2:]:
        del groups[-2]
        yield True
    # Only very long names come this far.
    for point in [*actions[::-1], *(summary.changes.points if summary.changes else [])]:
        del point.lines[1:]
        yield True
    while summary.table and summary.table.rows[1:]:
        summary.table = _by_type(context, len(summary.table.rows) - 1)
        yield True
    if groups[1:]:
        del groups[0]
        yield True
    while actions[1:]:
        actions.pop()
        yield True


def _by_type(context: Context, most: int) -> Table:
    types = context.types
    shown = types[:most]
    notes = [tr("MTBF is the mean usage between a unit’s failures.")]
    if any(kind.system for kind in shown):
        every = tr("It and availability count every job, even if the unit kept working.")
        notes = [paragraph(*notes, every)]
    if len(shown) < len(types):
        notes.append(
            trn(
                "These have most failures, of {n}\u00a0type.",
                "These have most failures, of {n}\u00a0types.",
                len(types),
            )
        )
    return indicators.by_type(context, shown, notes)


def _news(context: Context, kind: TypeResults) -> list[Point]:
    """A type's points, less those that its row of figures gives or that find nothing."""
    idle = {
        "how_often": kind.whole.counts.failures > 0,
        "worst_units": not verdicts.standing_out(kind),
        "fleets": not verdicts.fleets_differ(kind),
    }
    return [point for point in _points(context, kind) if not idle.get(point.code)]


def _points(context: Context, kind: TypeResults) -> list[Point]:
    points = [
        ("how_often", trc("page one", "How often"), on_failures.how_often),
        ("what_fails", trc("page one", "What fails"), on_failures.what_fails),
        ("wear", trc("page one", "Wear"), on_wear.wear),
        ("main_cause", trc("page one", "Main cause"), _main_cause),
        ("service", trc("page one", "Service"), _service),
        ("single_points", trc("page one", "Single points"), _single_points),
        ("early_failures", trc("page one", "Early failures"), on_wear.early_failures),
        ("trend", trc("page one", "Trend"), on_wear.trend),
        ("downtime", trc("page one", "Downtime"), on_failures.downtime),
        ("cost", trc("page one", "Cost"), on_failures.cost),
        ("fleets", trc("page one", "Fleets"), on_peers.fleets),
        ("worst_units", trc("page one", "Worst units"), on_peers.worst_units),
    ]
    return [
        Point(code, heading, [text])
        for code, heading, say in points
        if (text := say(context, kind))
    ]


def _main_cause(context: Context, kind: TypeResults) -> str:
    return on_causes.dominant(context.show, kind, kind.system) if kind.system else ""


def _service(context: Context, kind: TypeResults) -> str:
    if not kind.system:
        return ""
    # The actions have said it all if costs decide every service age.
    costed, due = verdicts.costed(kind), verdicts.to_service(kind.system)
    settled = costed and all(each.subsystem_id in costed for each in due)
    return "" if settled else on_system.advice(context.show, kind, kind.system)


def _single_points(context: Context, kind: TypeResults) -> str:
    return on_system.single_points(context.show, kind.system) if kind.system else ""


def _tiles(context: Context, kind: TypeResults) -> list[tuple[str, Cell]]:
    show, counts = context.show, kind.whole.counts
    if not counts.exposure:
        return []
    first = min((unit.first_day for unit in kind.units if unit.first_day), default=None)
    last = max((unit.last_day for unit in kind.units if unit.last_day), default=None)
    return [
        (trc("page one", "Units observed"), Cell(show.count(counts.units), kind.name)),
        (trc("page one", "Failures"), Cell(show.count(counts.failures), _span(show, first, last))),
        (trc("page one", "Mean between failures"), tables.mtbf(show, counts)),
        (trc("page one", "Availability"), tables.availability(show, counts)),
    ]


def _span(show: Formatter, first: date | None, last: date | None) -> str | None:
    if not (first and last):
        return None
    return trc("months", "{first} to {last}", first=show.month(first), last=show.month(last))


def _records(context: Context) -> str:
    warnings, assumptions = (quality.groups(context, level) for level in ("warning", "assumption"))
    if warnings:
        titles = [tr("“{name}”", name=group.title) for group in warnings]
        kinds = [
            f"{title} ({group.extent})" if group.extent else title
            for title, group in zip(titles, warnings, strict=True)
        ]
        listed = context.show.listed(kinds, 3)
        said = [tr("Worth checking, as they can bend the figures: {findings}.", findings=listed)]
    else:
        said = [
            tr("The checks found nothing doubtful, though they cannot see an unrecorded failure.")
        ]
    if assumptions:
        said.append(
            trn(
                "The figures rest on {n}\u00a0stated assumption.",
                "The figures rest on {n}\u00a0stated assumptions.",
                len(assumptions),
            )
        )
    if warnings or assumptions:
        section = tr(quality.TITLE)
        said.append(tr("See “{section}”.", section=section))
    return paragraph(*said)
