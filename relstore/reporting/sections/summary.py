"""Page one: what matters, in plain sentences."""

import math
from dataclasses import dataclass
from datetime import date

from relstore.reporting import sentences, system_sentences, tables
from relstore.reporting.context import Context
from relstore.reporting.sections import indicators, quality
from relstore.reporting.tables import Cell, Table
from relstore.store.run_results import TypeResults

TITLE = "What matters"
_TYPES_IN_WORDS = 3
_LETTERS_IN_A_LINE, _LINES_IN_A_PAGE = 80, 40


@dataclass(frozen=True)
class Summary:
    tiles: list[tuple[str, Cell]]
    table: Table | None
    points: list[tuple[str, str]]

    @property
    def dense(self) -> bool:
        """Whether it needs smaller print to stay on one page."""
        lines = sum(math.ceil(len(text) / _LETTERS_IN_A_LINE) + 0.6 for _, text in self.points)
        return lines + (2.2 * len(self.table.rows) if self.table else 0) > _LINES_IN_A_PAGE


def build(context: Context) -> Summary:
    types = context.types
    if not types:
        advice = (
            "The store holds no equipment. Load the equipment and its "
            "failures with “relstore import”, then write the report again."
        )
        return Summary([], None, [("Nothing to report yet", advice)])
    records = ("The records", _records(context))
    if len(types) == 1:
        return Summary(_tiles(context, types[0]), None, [*_points(context, types[0]), records])
    points = [(kind.name, sentences.brief(context, kind)) for kind in types[:_TYPES_IN_WORDS]]
    shown = types[: context.limits.types]
    notes = ["MTBF is the mean usage between a unit’s failures."]
    if len(shown) < len(types):
        notes.append(f"These have most failures, of {context.show.counted(len(types), 'type')}.")
    return Summary([], indicators.by_type(context, shown, notes), [*points, records])


def _points(context: Context, kind: TypeResults) -> list[tuple[str, str]]:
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


def _system_points(context: Context, kind: TypeResults) -> list[tuple[str, str]]:
    if not kind.system:
        return []
    return [
        ("Service", system_sentences.advice(context.show, kind, kind.system)),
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
