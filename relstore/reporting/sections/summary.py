"""Page one: what to do, then what matters, in plain sentences."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from itertools import product

from relstore.reporting import causes, plan_sentences, sentences, system_sentences, tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sections import indicators, quality
from relstore.reporting.tables import Cell, Table
from relstore.store.run_results import TypeResults

TITLE = "What to do, and what matters"
_TYPES_IN_WORDS, _TYPES_IN_ACTIONS = 3, 2
# A page holds so many lines of ordinary print, or so many of the smaller.
_LETTERS_IN_A_LINE, _LINES_IN_A_PAGE, _DENSE_LINES_IN_A_PAGE = 80, 40, 60
_LINES_IN_A_ROW, _LINES_IN_A_HEADING, _LINES_IN_TILES = 2.7, 2.5, 4
# What a type says, in the order in which it is given room.
_BY_WEIGHT = (
    "How often", "Service", "Wear", "Worst units", "Main cause", "What fails", "Single points",
    "Trend", "Early failures", "Fleets", "Cost", "Downtime",
)  # fmt: skip

Point = tuple[str, str]
Action = tuple[str, list[str]]


@dataclass(frozen=True)
class Group:
    name: str | None
    points: list[Point]


@dataclass(frozen=True)
class Summary:
    actions: list[Action]
    tiles: list[tuple[str, Cell]]
    table: Table | None
    groups: list[Group]

    @property
    def lines(self) -> float:
        texts = [text for group in self.groups for _, text in group.points]
        return (
            sum(math.ceil(len(text) / _LETTERS_IN_A_LINE) + 0.6 for text in texts)
            + sum(
                math.ceil(len(line) / _LETTERS_IN_A_LINE)
                for _, said in self.actions
                for line in said
            )
            + 0.7 * len(self.actions)
            + _LINES_IN_TILES * bool(self.tiles)
            + _LINES_IN_A_HEADING * sum(1 for group in self.groups if group.name)
            + (_LINES_IN_A_ROW * len(self.table.rows) if self.table else 0)
        )

    @property
    def dense(self) -> bool:
        """Whether it needs smaller print to stay on one page."""
        return self.lines > _LINES_IN_A_PAGE


def build(context: Context) -> Summary:
    types = context.types
    if not types:
        advice = (
            "The store holds no equipment. Load the equipment and its "
            "failures with “relstore import”, then write the report again."
        )
        return Summary([], [], None, [Group(None, [("Nothing to report yet", advice)])])
    records = ("The records", _records(context))
    if len(types) == 1:
        group = Group(None, [*_points(context, types[0]), records])
        return _fitted(Summary(_actions(context), _tiles(context, types[0]), None, [group]))
    return _fitted(_shared(context, Group("All types", [records])))


def _actions(context: Context) -> list[Action]:
    show, kit = context.show, context.run.kit

    def by_type(say: Callable[[Formatter, TypeResults], str]) -> list[str]:
        said = [(kind.name, text) for kind in context.types if (text := say(show, kind))]
        named = len(context.types) > 1
        return [f"{name}: {text}" if named else text for name, text in said[:_TYPES_IN_ACTIONS]]

    actions = [
        ("Spares", [plan_sentences.order_in_brief(context, kit)] if kit and kit.lines else []),
        ("Work due", [plan_sentences.work_due(context)] if context.run.due else []),
        ("Replacement", by_type(plan_sentences.replace)),
        ("Most at risk", by_type(plan_sentences.at_risk)),
        ("Forecast", by_type(plan_sentences.expect)),
    ]
    return [(heading, lines) for heading, lines in actions if lines]


def _fitted(summary: Summary) -> Summary:
    """Drop the lightest findings until the page holds the rest."""
    for heading, group in product(reversed(_BY_WEIGHT), reversed(summary.groups)):
        if summary.lines > _DENSE_LINES_IN_A_PAGE and len(group.points) > 1:
            group.points[:] = [point for point in group.points if point[0] != heading]
    # Then whole types, from the last; the first type and the records stay.
    while summary.lines > _DENSE_LINES_IN_A_PAGE and summary.groups[2:]:
        del summary.groups[-2]
    return summary


def _shared(context: Context, closing: Group) -> Summary:
    """Several types: a row of figures each, then the findings of the first few."""
    types = context.types
    shown = types[: context.limits.types]
    notes = ["MTBF is the mean usage between a unit’s failures."]
    if any(kind.system for kind in shown):
        notes[0] += " It and availability count every job, even if the unit kept working."
    if len(shown) < len(types):
        notes.append(f"These have most failures, of {context.show.counted(len(types), 'type')}.")
    table = indicators.by_type(context, shown, notes)
    groups = [Group(kind.name, _news(context, kind)) for kind in types[:_TYPES_IN_WORDS]]
    return Summary(_actions(context), [], table, [*groups, closing])


def _news(context: Context, kind: TypeResults) -> list[Point]:
    """A type's points, less those that its row of figures gives or that find nothing."""
    idle = {
        "How often": kind.whole.counts.failures > 0,
        "Worst units": not verdicts.standing_out(kind),
        "Fleets": not verdicts.fleets_differ(kind),
    }
    return [point for point in _points(context, kind) if not idle.get(point[0])]


def _points(context: Context, kind: TypeResults) -> list[Point]:
    points = [
        ("How often", sentences.how_often(context, kind)),
        ("What fails", sentences.what_fails(context, kind)),
        ("Wear", sentences.wear(context, kind)),
        *_system_points(context, kind),
        ("Early failures", sentences.early_failures(context, kind)),
        ("Trend", sentences.trend(context, kind)),
        ("Downtime", sentences.downtime(context, kind)),
        ("Cost", sentences.cost(context, kind)),
        ("Fleets", sentences.fleets(context, kind)),
        ("Worst units", sentences.worst_units(context, kind)),
    ]
    return [(heading, text) for heading, text in points if text]


def _system_points(context: Context, kind: TypeResults) -> list[Point]:
    if not kind.system:
        return []
    # The actions have said it all if costs decide every service age.
    costed, due = verdicts.costed(kind), verdicts.to_service(kind.system)
    settled = costed and all(each.subsystem_id in costed for each in due)
    return [
        ("Main cause", causes.dominant(context.show, kind, kind.system)),
        ("Service", "" if settled else system_sentences.advice(context.show, kind, kind.system)),
        ("Single points", system_sentences.single_points(context.show, kind.system)),
    ]


def _tiles(context: Context, kind: TypeResults) -> list[tuple[str, Cell]]:
    show, counts = context.show, kind.whole.counts
    if not counts.exposure:
        return []
    first = min((unit.first_day for unit in kind.units if unit.first_day), default=None)
    last = max((unit.last_day for unit in kind.units if unit.last_day), default=None)
    return [
        ("Units observed", Cell(show.count(counts.units), kind.name)),
        ("Failures", Cell(show.count(counts.failures), _span(context, first, last))),
        ("Mean between failures", tables.mtbf(show, counts)),
        ("Availability", tables.availability(show, counts)),
    ]


def _span(context: Context, first: date | None, last: date | None) -> str | None:
    return f"{context.show.month(first)} to {context.show.month(last)}" if first and last else None


def _records(context: Context) -> str:
    show = context.show
    warnings, assumptions = (quality.groups(context, level) for level in ("warning", "assumption"))
    if warnings:
        kinds = [
            group.title[0].lower() + group.title[1:] + f" ({group.extent})" * bool(group.extent)
            for group in warnings
        ]
        said = [f"Worth checking, as they can bend the figures: {show.listed(kinds, 3)}."]
    else:
        said = ["The checks found nothing doubtful, though they cannot see an unrecorded failure."]
    if assumptions:
        made = show.counted(len(assumptions), "stated assumption")
        said.append(f"The figures rest on {made}.")
    if warnings or assumptions:
        said.append(f"See “{quality.TITLE}”.")
    return " ".join(said)
