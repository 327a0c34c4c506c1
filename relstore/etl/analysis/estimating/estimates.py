"""Fitting one subject's spells, choosing its model, and joining subjects into the whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import add

import numpy as np

from relstore.arrays import Indices
from relstore.etl.analysis.estimating.lives import Life, Shaped, Steady
from relstore.etl.analysis.estimating.series import Series
from relstore.etl.analysis.histories.spells import Spells
from relstore.language import mark
from relstore.life import DISTRIBUTIONS, Fit, mtbf_bounds, select
from relstore.life.fitting import fit_each
from relstore.life.goodness import check
from relstore.life.groups import Groups, weibull_groups
from relstore.life.prior import GammaRate
from relstore.life.selection import CLEAR_MARGIN, FEWEST_FAILURES_FOR_A_SHAPE
from relstore.life.verdict import wear
from relstore.phrases import Phrase
from relstore.store.runs.keeping import Row

NO_EXPOSURE = Phrase(mark("No usage has been observed."))
NO_FAILURES = Phrase(mark("No failure has been observed, so there is only a lower bound."))
NO_KNOWN_AGES = Phrase(mark("No part of known age has failed."))
# With more hazard than this before the youngest age seen, all of P(t) rests on the model.
_UNSEEN_HAZARD = 0.1
FLEETS_DIFFER = 0.05
_FAILURES_TO_RULE_OUT_WEAR = 20


@dataclass(frozen=True)
class Estimate:
    """A subject's life. Without `model` there is no estimate, and `life` has at most a bound."""

    life: Life | None
    model: str | None = None
    basis: str | None = None
    reason: str | None = None
    failures: int = 0
    # The ages between which the log has anything to say.
    youngest: float = np.nan
    oldest: float = np.nan
    fits: list[Row] = field(default_factory=list)
    weibull_shape: float | None = None
    groups: Groups | None = None  # where its fleets share a shape
    wear: str | None = None
    fit_p_value: float | None = None
    sheet_mtbf: float | None = None
    belief: GammaRate | None = None  # where a data sheet has a say

    @property
    def early_life_unseen(self) -> bool:
        """Whether much of the life would be over before the youngest age that was observed."""
        if self.life is None or not self.youngest > 0:
            return False
        return bool(self.life.cumulative_hazard(np.array([self.youngest]))[0] > _UNSEEN_HAZARD)


def steady(exposure: float, failures: int, confidence: float) -> Steady:
    lower, upper = mtbf_bounds(exposure, failures, confidence)
    return Steady(exposure / failures if failures else np.nan, float(lower), float(upper))


def estimate_each(
    subjects: Sequence[Spells], exposure: float, fleet: Indices, confidence: float
) -> list[Estimate]:
    """`fleet` numbers the fleet of each unit."""
    fitted = fit_each([spells.life_data() for spells in subjects], DISTRIBUTIONS)
    pairs = zip(subjects, fitted, strict=True)
    return [_estimate(spells, fits, exposure, fleet, confidence) for spells, fits in pairs]


def _estimate(
    spells: Spells, fits: Sequence[Fit], exposure: float, fleet: Indices, confidence: float
) -> Estimate:
    data = fits[0].data
    failures = int(spells.failed.sum())
    life: Life | None = steady(exposure, failures, confidence) if exposure else None
    reason = NO_EXPOSURE if life is None else None if failures else NO_FAILURES
    model = None if reason else "exponential"
    by_name = {each.distribution: each for each in fits}
    best = select(fits)
    verdict = wear(fits, best, confidence)
    groups = _within_fleets(by_name["weibull"], fleet[spells.owner[spells.age_known]], fleet)
    # Pooled, unlike fleets pass for early failures, or for wear if the worse one is the older.
    differ = groups is not None and groups.p_value < FLEETS_DIFFER
    if groups and differ and groups.shape_gain > CLEAR_MARGIN:
        verdict = "wears_out" if groups.shape > 1 else "early"
    elif differ:
        best, groups = None, None
        verdict = "random" if data.failures >= _FAILURES_TO_RULE_OUT_WEAR else "too_few"
    # A falling rate that is seen only late in life leaves the life from new undetermined.
    if best and best.model and best.distribution != "exponential" and best.mttf_bounds()[0] > 0:
        life, model = Shaped(best.model, best, confidence), best.distribution
    elif not differ:
        groups = None
    no_shape = reason or (None if data.failures else NO_KNOWN_AGES)
    rows = [
        _exponential_row(each, spells, exposure, reason)
        if each.distribution == "exponential"
        else _row(each, confidence, no_shape, bounded=each.distribution == model)
        for each in fits
    ]
    return Estimate(
        life=life,
        model=model,
        basis="log" if life else None,
        reason=reason,
        failures=failures,
        youngest=float(data.entry.min()) if len(data) else np.nan,
        oldest=float(spells.exit.max()) if len(spells.exit) else np.nan,
        fits=[{**row, "selected": row["distribution"] == model} for row in rows],
        weibull_shape=by_name["weibull"].parameters.get("shape"),
        groups=groups,
        wear=verdict,
        fit_p_value=check(by_name[model])
        if model and by_name[model].model and not differ
        else None,
    )


def _within_fleets(weibull: Fit, group: Indices, fleet: Indices) -> Groups | None:
    if not weibull.model or weibull.failures < FEWEST_FAILURES_FOR_A_SHAPE or not np.ptp(group):
        return None
    return weibull_groups(weibull.data, group, int(fleet.max()) + 1, weibull.parameters["shape"])


def in_series(parts: Sequence[Estimate], exposure: float, confidence: float) -> Estimate:
    estimated = [part for part in parts if part.model]
    unfailed = steady(exposure, 0, confidence) if exposure else None
    if not estimated:
        oldest = float(np.fmax.reduce([part.oldest for part in parts]))
        reason = NO_FAILURES if exposure else NO_EXPOSURE
        return Estimate(unfailed, None, "log" if exposure else None, reason, oldest=oldest)
    # Counts over one exposure add up exactly, so their bounds need no approximation.
    pooled = [part for part in estimated if (part.model, part.basis) == ("exponential", "log")]
    beliefs = [part.belief for part in estimated if part.belief]
    lives = [part.life for part in estimated if part.life and part.model != "exponential"]
    if beliefs:
        lives.append(Steady.believed(reduce(add, beliefs), confidence))
    if pooled:
        lives.append(steady(exposure, sum(part.failures for part in pooled), confidence))
    if len(estimated) == len(parts):
        unfailed = None
    bases = {part.basis for part in estimated}
    alone = len(lives) == 1 and unfailed is None
    return Estimate(
        life=lives[0] if alone else Series(lives, unfailed, confidence),
        model=estimated[0].model if len(parts) == 1 else "series",
        basis=bases.pop() if len(bases) == 1 else "both",
        failures=sum(part.failures for part in parts),
        youngest=float(np.fmax.reduce([part.youngest for part in estimated])),
        oldest=float(np.fmin.reduce([part.oldest for part in estimated])),
    )


def _row(fitted: Fit, confidence: float, reason: str | None, *, bounded: bool) -> Row:
    row: Row = {
        "distribution": fitted.distribution,
        "status": fitted.status,
        "failures": fitted.failures,
        "suspensions": fitted.suspensions,
    }
    if fitted.model is None:
        return {**row, "reason": reason or (fitted.reason and Phrase(fitted.reason))}
    if "shape" in fitted.parameters and (bounded or fitted.distribution == "weibull"):
        row["shape_lower"], row["shape_upper"] = fitted.parameter_bounds(confidence)["shape"]
    lives = {"mttf": fitted.model.mean, "b10": float(fitted.model.quantile(0.1))}
    # A normal can put them below age 0.
    lives = {name: age for name, age in lives.items() if age > 0}
    return {**row, **fitted.parameters, **lives, "loglik": fitted.loglik, "aicc": fitted.aicc}


def _exponential_row(compared: Fit, spells: Spells, exposure: float, reason: str | None) -> Row:
    """A constant rate needs no ages, so it takes every spell. Its AICc is the one compared."""
    failures = int(spells.failed.sum())
    row: Row = {
        "distribution": "exponential",
        "status": "not_estimable" if reason else "ok",
        "reason": reason,
        "failures": failures,
        "suspensions": len(spells.failed) - failures,
    }
    if reason:
        return row
    mean = exposure / failures
    loglik = -failures * (np.log(mean) + 1)
    figures = {"scale": mean, "mttf": mean, "b10": -np.log1p(-0.1) * mean, "loglik": loglik}
    return {**row, **figures, "aicc": compared.aicc}
