"""Each unit's usage between given moments."""

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.meter import Usage
from relstore.etl.analysis.histories.placing import FEWEST_DAYS_FOR_A_RATE, RECENT_DAYS
from relstore.etl.analysis.histories.plausibility import BUSIEST
from relstore.store.records import DAY


def usage_at(history: History, moments: Floats) -> tuple[Floats, Floats]:
    """Running totals of the usage observed, and of the part of it that is estimated.

    `moments` and the totals have a column for each unit. Usage runs on after a unit's last meter
    value for as long as its log does. Stopping at that value, or at the last failure, would set
    a whole month's failures against a few days' usage.
    """
    known, estimated = np.zeros((2, *moments.shape))
    watched = np.flatnonzero(~np.isnan(history.first_usage))
    inside = np.clip(moments, history.start, history.end)
    if not history.metered:
        known[:, watched] = (inside - history.start)[:, watched] / DAY
        return known, estimated
    last_event = np.full(len(history.units), -np.inf)
    np.maximum.at(last_event, history.owner[history.observed], history.events.at[history.observed])
    for place in watched.tolist():
        usage, at = history.metered[place], inside[:, place]
        values = np.maximum.accumulate(usage.values)
        known[:, place] = np.interp(at, usage.at, values)
        last, span = usage.at[-1], usage.at[-1] - usage.at[0]
        if history.end[place] > last and span > 0 and not usage.complete:
            # As for the failures, a few days' pace is not carried far.
            reach = np.inf if span >= FEWEST_DAYS_FOR_A_RATE * DAY else BUSIEST * span
            pace = _pace(usage, values, running=last_event[place] > last)
            estimated[:, place] = pace * np.minimum(np.maximum(at - last, 0), reach)
    return (known + estimated) * history.factor, estimated * history.factor


def _pace(usage: Usage, values: Floats, *, running: bool) -> float:
    """Usage in a second, lately. A parked unit stays parked unless it has later events."""
    last = usage.at[-1]
    since = max(int(usage.at.searchsorted(last - RECENT_DAYS * DAY, "right")) - 1, 0)
    recent, overall = (float((values[-1] - values[i]) / (last - usage.at[i])) for i in (since, 0))
    return overall if running and recent < overall / BUSIEST else recent
