"""The kit of spare parts that a run recommends, across all types."""

import json
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relstore.arrays import Floats
from relstore.etl.analysis.plans.spares_demand import Consumer
from relstore.language import mark
from relstore.phrases import Phrase, join, listed
from relstore.planning import stock_demand
from relstore.planning.stock import Need, best_kit, cheapest_kit
from relstore.store.records import Records
from relstore.store.runs.keeping import Row
from relstore.store.stock import Spare
from relstore.store.tables.base import MONEY_SCALE

_MOST_PIECES = 1_000_000  # of one part, that a demand may reach
_NAMES_SHOWN = 3


@dataclass(frozen=True)
class Goal:
    """What the kit is chosen for. A budget, if there is one, takes the place of the target."""

    target: float = 0.95
    budget: float | None = None
    review_days: float = 30.0

    def but(self, target: float | None, budget: float | None, review_days: float | None) -> "Goal":
        goal = self if review_days is None else replace(self, review_days=review_days)
        if target is not None:
            return replace(goal, target=target, budget=None)
        return goal if budget is None else replace(goal, budget=budget)

    def cover(self, spare: Spare) -> float:
        """The days that a part's stock must last."""
        return (spare.lead_time_days or 0) + self.review_days


@dataclass(frozen=True)
class _Line:
    spare: Spare
    days: float
    need: Need | None
    notes: list[str]
    unforeseen: bool  # some of its use, or all, has no forecast


def kit(records: Records, consumers: Sequence[Consumer], goal: Goal) -> tuple[list[Row], list[Row]]:
    """The plan's one row, unless no part has a forecast, and a line for each part."""
    by_part = defaultdict(list)
    for consumer in consumers:
        by_part[consumer.part_id].append(consumer)
    lines = [_line(spare, by_part[spare.id], goal) for spare in records.spares]
    needs = {line.spare.id: line.need for line in lines if line.need}
    budget = None if goal.budget is None else round(goal.budget * MONEY_SCALE)
    wanted = list(needs.values())
    found = cheapest_kit(wanted, goal.target) if budget is None else best_kit(wanted, budget)
    levels = dict(zip(needs, found.levels, strict=True))
    rows = [_row(line, levels.get(line.spare.id, 0), goal) for line in lines]
    users = defaultdict(list)
    for node in records.subsystems:
        users[node.part_id].append(node.id)
    for row in rows:
        row["used_by"] = json.dumps(sorted(users[row["part_id"]]))
    planned = [row for row in rows if row["part_id"] in needs]
    if not planned:
        return [], rows
    reached = math.prod(row["no_stockout"] for row in planned)
    currencies = {unit.currency for unit in records.units}
    notes = _plan_notes(lines, levels, goal, reached)
    if not found.proved:
        notes.append(Phrase(mark("The search was cut short: a slightly better kit may exist.")))
    if len(currencies - {None}) > 1:
        notes.append(
            Phrase(mark("The fleets' currencies differ; all parts are taken to be priced in one."))
        )
    named = sorted(filter(None, currencies))
    plan = {
        "review_days": goal.review_days,
        "target": goal.target if budget is None else None,
        "budget_e4": budget,
        "no_stockout": reached,
        "no_stockout_now": math.prod(x["no_stockout_now"] for x in planned),
        "cost_e4": sum(row["cost_e4"] or 0 for row in planned),
        "currency": named[0] if len(named) == 1 else None,
        "note": join(notes) or None,
    }
    return [plan], rows


def _line(spare: Spare, consumers: Sequence[Consumer], goal: Goal) -> _Line:
    days = goal.cover(spare)
    demand, notes, unforeseen = _demand(consumers)
    if spare.on_hand is not None and spare.on_hand < 0:
        notes.append(Phrase(mark("Stock is below zero, and is taken as none: count this part.")))
    if demand is None:
        return _Line(spare, days, None, notes, unforeseen)
    if spare.on_hand is None:
        notes.append(Phrase(mark("Never counted: taken as none on hand.")))
    elif not spare.counted:
        notes.append(Phrase(mark("Never counted: taken as none before its first receipt.")))
    if spare.lead_time_days is None:
        notes.append(Phrase(mark("No lead time: only the review period is covered.")))
    most = None
    if spare.shelf_life_days and days:
        most = math.ceil(round(stock_demand.mean(demand) * spare.shelf_life_days / days, 6))
    need = Need(demand, max(math.floor(spare.on_hand or 0), 0), spare.cost_e4, most)
    return _Line(spare, days, need, notes, unforeseen)


def _demand(consumers: Sequence[Consumer]) -> tuple[Floats | None, list[str], bool]:
    if not consumers:
        return (
            None,
            [Phrase(mark("No forecast: no subsystem names it, and no recent job took it."))],
            False,
        )
    uses, missing = [], []
    notes: list[str] = []
    for each in consumers:
        if (jobs := each.jobs) is None:
            missing.append(each.name)
        else:
            uses.append(stock_demand.Use(jobs, list(map(math.ceil, each.quantities)), each.without))
    if not uses:
        why = mark("No forecast for {names}. The view v_forecasts says why.")
        return None, [Phrase(why, names=listed(missing, _NAMES_SHOWN))], True
    if sum(max(use.most, *use.quantities) for use in uses) > _MOST_PIECES:
        return (
            None,
            [Phrase(mark("No forecast: its quantities are too large. Use a larger unit."))],
            True,
        )
    if missing:
        why = mark("The demand leaves out {names}, for want of a forecast.")
        notes.append(Phrase(why, names=listed(missing, _NAMES_SHOWN)))
    if any(quantity % 1 for each in consumers for quantity in each.quantities):
        notes.append(Phrase(mark("Each job's quantity is rounded up to a whole number.")))
    return stock_demand.demand(uses), notes, bool(missing)


def _row(line: _Line, level: int, goal: Goal) -> Row:
    spare, need, notes = line.spare, line.need, list(line.notes)
    row: Row = {"part_id": spare.id, "days": line.days, "on_hand": spare.on_hand}
    if need:
        order = level - need.on_hand
        if need.cost is None and goal.budget is None:
            notes.append(Phrase(mark("No cost: it is given an equal share of the risk.")))
        elif need.cost is None:
            notes.append(Phrase(mark("No cost: none is ordered within a budget.")))
        if need.most is not None and need.on_hand > need.most:
            unused = mark("Only about {most} would be used within its shelf life.")
            notes.append(Phrase(unused, most=need.most))
        elif _held_back(need, level):
            notes.append(Phrase(mark("Its shelf life limits the stock to {most}."), most=need.most))
        row |= {
            "demand": stock_demand.mean(need.demand),
            "recommended": level,
            "to_order": order,
            "no_stockout": need.covered(level),
            "no_stockout_now": need.covered(need.on_hand),
            "cost_e4": None if need.cost is None and order else order * (need.cost or 0),
        }
    return row | {"note": join(notes) or None}


def _held_back(need: Need, level: int) -> bool:
    """Whether the stock is as safe as its shelf life allows, and may still run out."""
    return need.most is not None and need.covered(need.most) <= need.covered(level) + 1e-12 < 1


def _plan_notes(
    lines: Sequence[_Line], levels: dict[int, int], goal: Goal, reached: float
) -> list[str]:
    needs = [(x.spare, x.need, levels[x.spare.id]) for x in lines if x.need]
    held = [x.name for x, need, level in needs if _held_back(need, level)]
    names = {
        mark("Shelf life keeps the target out of reach: {names}."): (
            held if goal.budget is None and reached < goal.target else []
        ),
        mark("The probability leaves out demand that has no forecast: {names}."): [
            line.spare.name for line in lines if line.unforeseen
        ],
        mark("The total leaves out parts that have no cost: {names}."): [
            x.name for x, need, level in needs if need.cost is None and level > need.on_hand
        ],
        mark("With no lead time, only the review period is covered: {names}."): [
            x.name for x, _, _ in needs if x.lead_time_days is None
        ],
        mark("Count these before ordering: {names}."): [
            x.name for x, _, _ in needs if not x.counted or (x.on_hand or 0) < 0
        ],
    }
    return [
        Phrase(text, names=listed(parts, _NAMES_SHOWN)) for text, parts in names.items() if parts
    ]
