"""Page one of a bunkering report: what to do, and how the next transfer stands."""

from relstore.language import mark, tr, trn
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import CAUSE_GROUPS
from relstore.reporting.page_one import Group, Point, Summary
from relstore.reporting.sections.line import mttf
from relstore.reporting.sentences import on_changes, on_lines, on_spares, on_work, wording
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell
from relstore.store.runs.operations import OperationFigures, read_operations
from relstore.store.runs.transfers import LineType, NextTransfer, read_lines

TITLE = mark("Findings and actions")
# A replacement is put forward as an action if it takes away this much of a line's risk.
_WORTH_DOING = 0.2


def build(context: Context) -> Summary:
    kinds = on_lines.shown_types(context)
    lines = [line for kind in context.read(read_lines) for line in kind.transfers]
    groups = [
        Group(kind.name if len(kinds) > 1 else None, _points(context, kind)) for kind in kinds
    ]
    tiles = _tiles(context, kinds[0]) if len(kinds) == 1 else []
    summary = Summary(_actions(context, lines), None, None, tiles, None, groups)
    # The later sections say all that is dropped here to keep to one page.
    while summary.overflows and (longest := max(groups, key=lambda x: len(x.points))).points[1:]:
        longest.points.pop()
    return summary


def _said(*points: tuple[str, str, str]) -> list[Point]:
    return [Point(code, heading, [text]) for code, heading, text in points if text]


def _actions(context: Context, lines: list[NextTransfer]) -> list[Point]:
    show, kit = context.show, context.run.kit
    order = on_spares.order_in_brief(context, kit) if kit and kit.lines else ""
    start = tr(
        "Check each subsystem’s MTBF and repair time against your own equipment’s data sheets. "
        "Then record every transfer and every failure, so that the log can put them to the test."
    )
    return _said(
        ("lines", tr("No line"), "" if lines else on_lines.no_lines()),
        ("repair", tr("Finish work"), on_lines.under_repair(show, lines)),
        ("limit", tr("Below the limit"), _below(show, lines)),
        ("replace", tr("Replace first"), _replace(show, lines)),
        ("due", tr("Work due"), on_work.work_due(context)),
        ("order", tr("Spares"), order),
        ("start", tr("Start the log"), start * any(x.basis == "data_sheet" for x in lines)),
    )


def _below(show: Formatter, lines: list[NextTransfer]) -> str:
    if not (below := [x for x in lines if x.below_limit == "already"]):
        return ""
    hours = min(x.longest_hours or 0.0 for x in below)
    said = tr(
        "The chance of finishing a transfer is below {limit} on: {lines}.",
        limit=show.level(below[0].chance_limit),
        lines=on_lines.tags(show, below),
    )
    shorter = tr("A transfer of up to {hours} would keep to it.", hours=show.at_least(hours, "h"))
    return paragraph(said, shorter if hours >= 0.1 else "")


def _replace(show: Formatter, lines: list[NextTransfer]) -> str:
    gains = [
        (x.chance_if_replaced - x.chance, x.chance, x.chance_if_replaced, x)
        for x in lines
        if x.chance is not None and x.chance_if_replaced is not None
    ]
    gains = [
        (gain, now, then, x)
        for gain, now, then, x in gains
        if gain >= _WORTH_DOING * (1 - now) or x.below_limit == "already"
    ]
    if not gains:
        return ""
    _, now, then, line = max(gains, key=lambda x: x[0])
    said = tr(
        "{part}, on {line}. A new one would raise that line’s chance from {now} to {then}.",
        part=line.replace_first,
        line=line.equipment,
        now=show.chance(now),
        then=show.chance(then),
    )
    more = trn(
        "{n} more line would gain from a replacement too.",
        "{n} more lines would gain from a replacement too.",
        len(gains) - 1,
    )
    return paragraph(said, more if gains[1:] else "")


def _tiles(context: Context, kind: LineType) -> list[tuple[str, Cell]]:
    show, tiles = context.show, []
    if kind.transfers:
        worst, alone = kind.transfers[0], len(kind.transfers) == 1
        chance = on_lines.chance(show, worst)
        label = tr("Chance of finishing") if alone else tr("Lowest chance of finishing")
        tiles.append((label, Cell(chance.text, chance.note, chance.missing)))
        tiles.append((tr("Longest run within the limit"), on_lines.longest(show, worst)))
    tiles.append((tr("MTTF of a new line"), mttf(show, kind)))
    done = context.read(read_operations).get(kind.name)
    if done and done.success_rate is not None:
        of = tr("{n} of {total}", n=show.count(done.completed), total=show.count(done.decided))
        tiles.append((tr("Completed, of all"), Cell(show.chance(done.success_rate), of)))
    elif kind.whole.availability is not None:
        tiles.append((tr("Availability"), Cell(show.availability(kind.whole.availability))))
    return tiles if kind.curve or done else []


def _points(context: Context, kind: LineType) -> list[Point]:
    show, lines = context.show, kind.transfers
    done = context.read(read_operations).get(kind.name)
    own = next((x for x in context.observed if x.name == kind.name), None)
    return _said(
        ("transfer", tr("Next transfer"), _transfer(show, kind) if lines else ""),
        ("outlook", tr("Outlook"), _outlook(show, kind)),
        ("operations", tr("Operations"), _operations(show, done) if done else ""),
        ("changes", tr("This period"), on_changes.headline(context, own) if own else ""),
        ("risk", tr("Main risk"), _risk(show, kind) if lines else ""),
        ("sheets", tr("Data sheets"), _sheets(show, kind)),
    )


def _transfer(show: Formatter, kind: LineType) -> str:
    worst = kind.transfers[0]
    if worst.chance is None:
        return on_lines.why_none(worst)
    figures = {"hours": on_lines.length(show, worst), "chance": show.chance(worst.chance)}
    if worst.chance != kind.transfers[-1].chance:
        said = tr(
            "The chance of finishing a transfer of {hours} with no failure is lowest on {line}: "
            "{chance}.",
            line=worst.equipment,
            **figures,
        )
    else:
        said = tr(
            "The chance of finishing a transfer of {hours} with no failure is {chance}.", **figures
        )
    assumed = tr("That length is assumed.") if worst.hours_basis == "default" else ""
    left_out = on_lines.left_out(show, worst, kind.elements), on_lines.beyond_the_model(show, kind)
    return paragraph(
        said, assumed, *left_out, on_lines.basis(worst), on_lines.still_examples(show, kind)
    )


def _outlook(show: Formatter, kind: LineType) -> str:
    above = [x for x in kind.transfers if x.below_limit in ("later", "never")]
    if not above or above[0].unrated:
        return ""
    limit = show.level(above[0].chance_limit)
    if later := [(x.hours_to_limit, x.equipment) for x in above if x.hours_to_limit is not None]:
        hours, line = min(later)
        said = tr(
            "If nothing is replaced, the next to fall below {limit} is {line}, after {hours} more "
            "of running.",
            limit=limit,
            line=line,
            hours=show.at_least(hours, "h"),
        )
    elif len(above) < len(kind.transfers):
        said = tr("The other lines stay above {limit}.", limit=limit)
    else:
        said = tr(
            "The chance is above the limit of {limit}, and stays there unless wear sets in.",
            limit=limit,
        )
    if doubtful := [x for x in above if (x.chance_lower or 1) < x.chance_limit]:
        doubt = tr(
            "The lower bound is below it now on: {lines}.", lines=on_lines.tags(show, doubtful)
        )
        return paragraph(said, doubt)
    return said


def _risk(show: Formatter, kind: LineType) -> str:
    worst = kind.transfers[0]
    if not worst.main_risk or worst.main_risk_share is None or len(kind.elements) < 2:
        return ""
    said = tr(
        "{part}: {share} of the chance of a failure on {line}.",
        part=on_lines.element(worst.main_risk),
        share=show.share(worst.main_risk_share),
        line=worst.equipment,
    )
    steady = tr("No wear has shown, so replacing a working part would not lower the risk.")
    return paragraph(said, steady if kind.whole.constant_rates else "")


def _operations(show: Formatter, done: OperationFigures) -> str:
    said = [
        tr(
            "Completed to date: {n} of {total}.",
            n=show.count(done.completed),
            total=show.count(done.decided),
        )
    ]
    if done.causes:
        cause = tr(
            "The commonest cause of the others: {cause} ({share}).",
            cause=tr(CAUSE_GROUPS[done.causes[0].cause_group]),
            share=show.share(done.causes[0].share),
        )
        said.append(cause)
    if done.spills and done.spill_litres is not None:
        said.append(on_lines.spills(show, done.spills, done.spill_litres))
    elif done.spill_litres is not None:
        said.append(tr("No spill is on record."))
    return paragraph(*said)


def _sheets(show: Formatter, kind: LineType) -> str:
    said = []
    if often := [x.subsystem for x in kind.sheets if x.mtbf_verdict == "worse"]:
        names = show.listed(often, wording.NAMED)
        said.append(tr("Failing more often than the sheet says: {names}.", names=names))
    if slow := [x.subsystem for x in kind.sheets if x.mttr_verdict == "worse"]:
        names = show.listed(slow, wording.NAMED)
        said.append(tr("Taking longer to repair than the sheet says: {names}.", names=names))
    if not said and any(x.exposure and x.sheet_mtbf for x in kind.sheets):
        return tr("So far the log shows nothing worse than the data sheets say.")
    return paragraph(*said)
