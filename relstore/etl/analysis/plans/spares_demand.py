"""What each part is needed for: the failures to come, and other work at its recent rate."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.forecasting.forecasts import Outlook
from relstore.etl.analysis.histories.history import History
from relstore.planning.stock_demand import jobs_at_rate
from relstore.store.records import DAY, NO_SUBSYSTEM, Node
from relstore.store.stock import Draws

RECENT_DAYS = 365
# A shorter record would turn one job into a flood.
_FEWEST_DAYS = 28


@dataclass(frozen=True)
class Consumer:
    """One kind of job that takes a part."""

    part_id: int
    name: str
    jobs: Floats | None  # their chances within the part's cover; None without a forecast
    quantities: Sequence[float]  # one for each earlier job that took the part
    without: int = 0  # earlier jobs that did not


def consumers(
    history: History,
    nodes: Sequence[Node],
    outlook: Outlook,
    draws: Draws,
    cover: Mapping[int, float],
) -> Iterator[Consumer]:
    """`cover` has the days that each part's stock must last.

    The chances are worked out now, so that no type's history has to stay in memory for the kit.
    """

    def within(part: int, chances: Callable[[float], Floats | None]) -> Floats | None:
        return chances(days) if (days := cover.get(part)) else np.ones(1)

    events, type_name = history.events, history.units[0].type_name
    rows = pd.Index(events.id).get_indexer(pd.Index(draws.event_id))
    taken = (rows >= 0) & (draws.quantity > 0)
    draws, rows = draws[taken], rows[taken]
    failed = np.where(events.failure[rows], events.subsystem_id[rows], NO_SUBSYSTEM)
    forecast = np.zeros(len(rows), dtype=np.bool_)
    for node in nodes:
        failures = events.failure & (events.subsystem_id == node.id)
        own = failed == node.id
        forecast |= own
        jobs = cache(partial(outlook.demand, node.id))
        for part, quantities, without in _of_failures(
            history, node, failures, draws[own], rows[own]
        ):
            name = f"{type_name}/{node.name}"
            yield Consumer(part, name, within(part, jobs), quantities, without)
    recent, exposure = _recent(history)
    ahead = int(outlook.now.active.sum())
    other = draws[~forecast & recent[rows]]
    for part, quantities in _by_part(other).items():
        at_rate = partial(_at_rate, len(quantities), exposure, ahead)
        yield Consumer(part, type_name, within(part, at_rate), quantities)


def _of_failures(
    history: History, node: Node, failures: Flags, draws: Draws, rows: Indices
) -> Iterator[tuple[int, list[float], int]]:
    """Each part, the quantities that failures took of it, and how many took none."""
    at = history.events.at
    # Failures from before anyone noted parts, or not yet repaired, say nothing of parts.
    telling = failures & (at >= at[rows].min(initial=np.inf)) & ~history.still_open
    telling[rows] = True
    taken = _by_part(draws)
    if node.part_id:
        taken.setdefault(node.part_id, [])
    for part, quantities in taken.items():
        without = int(telling.sum()) - len(quantities)
        # With no sign of its own part in the log, the subsystem is taken at its word.
        yield (part, quantities, without) if quantities else (part, [1.0], without)


def _by_part(draws: Draws) -> dict[int, list[float]]:
    """A replacement that names no part is taken to need what those that name it usually do."""
    quantities = {}
    for part in np.unique(draws.part_id).tolist():
        own = draws.part_id == part
        named = draws.quantity[own & draws.named]
        quantities[part] = np.resize(named if len(named) else [1.0], own.sum()).tolist()
    return quantities


def _recent(history: History) -> tuple[Flags, float]:
    """The events of the last year of records, and the days for which units were watched in it."""
    latest = np.fmax.reduce(history.end)
    start = np.maximum(history.start, latest - RECENT_DAYS * DAY)
    days = np.nan_to_num(history.end - start).clip(0) / DAY
    at, owner = history.events.at, history.owner
    recent = (at >= start[owner]) & (at <= history.end[owner])
    watched = int((history.end >= start).sum())
    return recent, max(float(days.sum()), _FEWEST_DAYS * watched)


def _at_rate(seen: int, exposure: float, units: int, days: float) -> Floats | None:
    return jobs_at_rate(seen, exposure, units * days) if units else None
