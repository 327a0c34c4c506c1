"""A type's history as it stood on an earlier day, and what happened after that day."""

from dataclasses import replace

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present
from relstore.store.records import DAY


def rewind(history: History, now: Present, days: int) -> tuple[History, Present]:
    """As of `days` earlier. Which meter values are believed is not judged again."""
    until = history.until - days * DAY
    kept = history.events.at < until[history.owner]
    events, owner, usage = history.events[kept], history.owner[kept], history.usage[kept]
    begun = history.start < until
    end = np.where(begun, np.minimum(history.end, until), np.nan)
    if now.trail is None:
        last, seen = history.last_usage - (history.end - end) / DAY, begun
    else:
        last, at, pace = now.trail.last(history.start, until)
        # The history placed these events with the help of a later reading.
        late = events.at > at[owner]
        ahead = last[owner] + np.nan_to_num(pace[owner]) * (events.at - at[owner]) / DAY
        usage = np.where(late, ahead, usage)
        np.fmax.at(last, owner[late], usage[late])
        last = np.minimum(last, history.last_usage)
        seen = begun & (at >= history.start) & (last >= history.first_usage)
    then = replace(
        history,
        until=until,
        start=np.where(begun, history.start, np.nan),
        end=end,
        first_usage=np.where(seen, history.first_usage, np.nan),
        last_usage=np.where(begun, last, np.nan),
        events=events,
        owner=owner,
        usage=usage,
        observed=history.observed[kept] & seen[owner],
        resolution=history.resolution[kept],
    )
    return then, Present.of(then, end >= until, now.trail)


def watched_through(history: History, since: Floats, until: Floats) -> Flags:
    """A bare last date is the start of its day, and a change of the clocks shifts it an hour."""
    return (history.start <= since) & (history.end > until - 1.5 * DAY)


def failures_between(history: History, rows: Indices, since: Floats, until: Floats) -> Indices:
    """Each unit's failures among the events `rows`, whether or not their usage is known."""
    at, owner = history.events.at[rows], history.owner[rows]
    inside = history.events.failure[rows] & (at >= since[owner]) & (at < until[owner])
    return np.bincount(owner[inside], minlength=len(history.units))
