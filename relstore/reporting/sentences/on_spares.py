"""The order of spares."""

from relstore.language import tr, trn
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_work
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.plans import Kit

_RENEWALS = ("replacement", "overhaul", "condition")


def backlog(context: Context, kit: Kit) -> list[str]:
    """The subsystems that use a stocked part and are past the day to renew it."""
    stocked = {name for line in kit.lines for _, name in line.used_by}
    late = (work for work in context.run.due if on_work.overdue(work, context.run.as_of))
    return sorted(stocked & {work.subsystem for work in late if work.reason in _RENEWALS})


def order_in_brief(context: Context, kit: Kit) -> str:
    """With the one caution that the chance cannot stand without."""
    caution = tr("Parts for overdue work come on top.") if backlog(context, kit) else ""
    return paragraph(order(context.show, kit), caution)


def order(show: Formatter, kit: Kit) -> str:
    wanted = verdicts.to_order(kit)
    if kit.no_stockout is None or kit.no_stockout_now is None:
        return tr("No order can be worked out yet, as no part has a forecast of its demand.")
    now = show.chance(kit.no_stockout_now)
    if wanted:
        gain = tr(
            "The chance that no part runs out is then {then}, against {now} now.",
            then=show.chance(kit.no_stockout),
            now=now,
        )
        said = [_to_order(show, kit), gain]
    else:
        said = [tr("Nothing to order. The chance that no part runs out is {now}.", now=now)]
    if kit.target is not None and kit.no_stockout < kit.target:
        said.append(tr("That falls short of the {target} aimed at.", target=show.level(kit.target)))
    if unplanned := sum(line.recommended is None for line in kit.lines):
        said.append(
            trn(
                "This leaves out {n}\u00a0part with no forecast.",
                "This leaves out {n}\u00a0parts with no forecast.",
                unplanned,
            )
        )
    if any(line.on_hand is None for line in wanted):
        said.append(tr("Count the stock first: a part never counted is taken as having none."))
    elif kit.note:
        said.append(tr("See the cautions under the order list."))
    return paragraph(*said)


def _to_order(show: Formatter, kit: Kit) -> str:
    wanted = verdicts.to_order(kit)
    items = [f"{show.count(line.to_order or 0)}\u00a0× {line.part}" for line in wanted]
    if len(items) > NAMED + 1:
        items[NAMED:] = [trn("{n}\u00a0other part", "{n}\u00a0other parts", len(items) - NAMED)]
    parts, unpriced = show.listed(items), [line.cost is None for line in wanted]
    if all(unpriced):
        return tr("Order {parts}, at a cost that is not known.", parts=parts)
    cost = show.money(kit.cost, kit.currency)
    if any(unpriced):
        return tr("Order {parts}, for at least {cost}.", parts=parts, cost=cost)
    return tr("Order {parts}, for {cost}.", parts=parts, cost=cost)
