"""Whether two periods differ by more than chance."""

from typing import NamedTuple

import numpy as np
import scipy

from relstore.arrays import Floats


class Ratio(NamedTuple):
    """The later rate over the earlier. What does not exist is NaN or inf."""

    rate_ratio: float
    rate_ratio_lower: float
    rate_ratio_upper: float
    dispersion: float
    p_value: float


@np.errstate(divide="ignore", invalid="ignore")
def compare_rates(failures: Floats, exposure: Floats, confidence: float) -> Ratio:
    """Each array has a row for the earlier period, one for the later, and a column for each unit.

    At one steady rate, each failure falls in the later period with that period's share of the
    usage. The p-value is twice the smaller binomial tail, so it agrees with the bounds.
    """
    usage = exposure.sum(axis=1)
    share = usage[1] / usage.sum()
    dispersion = _dispersion(failures, exposure, share)
    before, now = failures.sum(axis=1) / dispersion
    special, tail = scipy.special, (1 - confidence) / 2
    so_many = special.betainc(now, before + 1, share) if now else 1.0
    so_few = special.betainc(before, now + 1, usage[0] / usage.sum()) if before else 1.0
    least = special.betaincinv(now, before + 1, tail) if now else 0.0
    rest = special.betaincinv(before, now + 1, tail) if before else 0.0
    odds = np.array([now, least, 1 - rest]) / [before, 1 - least, rest]
    ratio, lower, upper = (odds * usage[0] / usage[1]).tolist()
    return Ratio(ratio, lower, upper, dispersion, min(1.0, 2 * float(min(so_many, so_few))))


def _dispersion(failures: Floats, exposure: Floats, share: float) -> float:
    """How many times more the change varies between units than single failures would make it.

    Failures that come in runs raise it, and so does a bad unit that enters or leaves. One that
    is as bad in both periods does not.
    """
    counts, weights = failures.sum(axis=1), np.array([-share, 1 - share])
    units = int((exposure + failures).any(axis=0).sum())
    if units < 2 or not counts.any():
        return 1.0
    surplus = weights @ (failures - (counts / exposure.sum(axis=1))[:, None] * exposure)
    return max(1.0, float(surplus @ surplus / (weights**2 @ counts)) * units / (units - 1))


def holm(p_values: Floats) -> Floats:
    """Raised so that the level holds for all the tests together."""
    order = np.argsort(p_values)
    raised = np.empty(len(order))
    raised[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(raised, 1.0)


def compare_shares(hits: tuple[int, int], totals: tuple[int, int]) -> float:
    """The two-sided p-value of Fisher's exact test."""
    table = np.array([hits, np.subtract(totals, hits)])
    return float(scipy.stats.fisher_exact(table).pvalue)


def verdict(p_value: float, confidence: float, *, worse: bool) -> str:
    if p_value >= 1 - confidence:
        return "could_be_chance"
    return "worse" if worse else "better"
