"""The saw-tooth of scheduled renewal beside the true P(t)."""

from dataclasses import dataclass

from relstore.language import mark, tr
from relstore.reporting.charts import line_curves
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.line_counts import failed_counts
from relstore.reporting.sentences import on_lines
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Table
from relstore.store.runs.transfers import LineType

TITLE = mark("What scheduled renewal gives")
_VISIBLE = 0.005
_NAMED = 6


@dataclass(frozen=True)
class Block:
    name: str
    schedule: str
    verdict: str
    wide_chart: str
    narrow_chart: str
    counts: Table | None


def build(context: Context) -> list[Block]:
    return [_block(context, line) for line in on_lines.shown_types(context) if line.teeth]


def _block(context: Context, line: LineType) -> Block:
    show = context.show
    gains = any(abs(x.reliability - x.reliability_unrenewed) > _VISIBLE for x in line.teeth)
    return Block(
        line.name,
        _schedule(show, line),
        _verdict(context, line, gains=gains),
        line_curves.saw_tooth(line.teeth, show, gains=gains, narrow=False),
        line_curves.saw_tooth(line.teeth, show, gains=gains, narrow=True),
        failed_counts(show, line, renewed=True),
    )


def _schedule(show: Formatter, line: LineType) -> str:
    stated: list[str] = []
    by_life: list[str] = []
    for x in line.elements:
        if x.renew_every:
            own = line.whole.renewal_basis == "model" or x.renew_every != x.mttf
            hours = show.total(x.renew_every, "h") if own else show.rough(x.renew_every, "h")
            (stated if own else by_life).append(f"{on_lines.element(x.element)} ({hours})")
    periods = show.listed(stated, _NAMED)
    if line.whole.renewal_basis == "model":
        return tr("Elements are renewed as the system model says: {periods}.", periods=periods)
    serviced = tr(
        "Each service or overhaul is drawn as if it made the element new, at these intervals: "
        "{periods}.",
        periods=periods,
    )
    others = tr(
        "As an illustration, each element with no work scheduled within these hours is renewed at "
        "every multiple of its mean life: {periods}.",
        periods=show.listed(by_life, _NAMED),
    )
    return paragraph(serviced if stated else "", others if by_life else "")


def _verdict(context: Context, line: LineType, *, gains: bool) -> str:
    show = context.show
    said = []
    constant = [x.constant_rate for x in line.elements if x.renew_every]
    if any(constant):
        said.append(
            tr(
                "Renewing a working element with a constant failure rate does not improve it: "
                "the new one is as likely to fail as the old."
            )
        )
    if not gains:
        said.append(tr("P(t) is the same with this schedule as without it."))
        return paragraph(*said)
    if all(constant):
        said.append(tr("The gain here comes from restoring a backup that had already failed."))
    most = max(line.teeth, key=lambda x: abs(x.reliability - x.reliability_unrenewed))
    said.append(
        tr(
            "The schedule matters most at {hours}, where P(t) is {renewed} with it and {plain} "
            "without.",
            hours=show.rough(most.hours, "h"),
            renewed=show.share(most.reliability),
            plain=show.share(most.reliability_unrenewed),
        )
    )
    return paragraph(*said)
