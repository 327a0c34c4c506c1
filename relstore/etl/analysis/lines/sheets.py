"""Each subsystem's data sheet against the log."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import gammaincinv

from relstore.etl.analysis.counting import tally
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.histories.history import History
from relstore.life import mtbf_bounds
from relstore.store.runs.keeping import Row

# With fewer, bounds that hold the sheet's figure hold nearly any other too.
_FEWEST_TO_AGREE = 3


def sheet_rows(history: History, studied: Sequence[Studied], confidence: float) -> Iterator[Row]:
    exposure, tail = float(history.exposure.sum()), (1 - confidence) / 2
    subjects = [each.subject for each in studied]
    for subject in subjects:
        if not (node := subject.node):
            continue
        # A parent's sheet covers its children.
        rows = np.concatenate([x.rows for x in subjects if x is subject or subject.contains(x)])
        failures = int(history.counted[rows].sum())
        hours = tally.repair_hours(history, rows)
        hours = hours[hours > 0]  # a repair of no length has dates but no times
        lower = upper = least = most = np.nan
        if exposure:
            lower, upper = map(float, mtbf_bounds(exposure, failures, confidence))
        if len(hours):
            least, most = (hours.sum() / gammaincinv(len(hours), [1 - tail, tail])).tolist()
        yield {
            "subsystem": node.name,
            "sheet_mtbf": node.mtbf,
            "failures": failures,
            "exposure": exposure,
            "mtbf": exposure / failures if failures and exposure else None,
            "mtbf_lower": lower,
            "mtbf_upper": upper,
            "mtbf_verdict": _verdict(node.mtbf, failures, lower, upper, ("worse", "better")),
            "sheet_mttr": node.mttr,
            "repairs": len(hours),
            "mttr": float(hours.mean()) if len(hours) else None,
            "mttr_lower": least,
            "mttr_upper": most,
            "mttr_verdict": _verdict(node.mttr, len(hours), least, most, ("better", "worse")),
        }


def _verdict(
    sheet: float | None, count: int, lower: float, upper: float, words: tuple[str, str]
) -> str:
    """`words` are for a log that is below the sheet, and for one that is above it."""
    if sheet is None:
        return "no_sheet"
    if upper < sheet or lower > sheet:
        return words[lower > sheet]
    return "agrees" if count >= _FEWEST_TO_AGREE else "too_early"
