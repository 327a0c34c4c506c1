"""The figures of `relstore fit`, in the form of its JSON."""

import math
from collections.abc import Sequence
from typing import Any

from relstore.life import Fit, LifeData, Model, goodness, mtbf_bounds, verdict
from relstore.life.distributions import family_named
from relstore.life.nonparametric import has_intervals, turnbull
from relstore.life.weibayes import weibayes

Figures = dict[str, Any]

_QUANTILES = {"b10": 0.1, "median": 0.5, "b90": 0.9}


def results(
    fits: Sequence[Fit],
    selected: Fit | None,
    ages: list[float],
    confidence: float,
    shape: float | None,
) -> Figures:
    data = fits[0].data
    least, most = mtbf_bounds(data.exposure, data.failures, confidence)
    curve = turnbull(data)
    lower, upper = curve.bounds(ages, confidence)
    return {
        "failures": data.failures,
        "suspensions": data.suspensions,
        "exposure": data.exposure,
        "oldest_age": data.oldest_age,
        "confidence": confidence,
        "at": ages,
        "selected": selected.distribution if selected else None,
        "verdict": verdict.wear(fits, selected, confidence),
        "mtbf_lower": float(least),
        # The exposure leaves out the intervals, which is safe for the lower bound only.
        "mtbf_upper": math.nan if has_intervals(data) else float(most),
        "estimator": curve.estimator,
        "kaplan_meier": curve.reliability(ages).tolist(),
        "kaplan_meier_lower": lower.tolist(),
        "kaplan_meier_upper": upper.tolist(),
        "fits": {fit.distribution: _of_fit(fit, ages, confidence) for fit in fits},
        "weibayes": None if shape is None else _of_weibayes(data, shape, ages, confidence),
    }


def _of_fit(fit: Fit, ages: list[float], confidence: float) -> Figures:
    figures: Figures = {
        "status": fit.status,
        "reason": fit.reason,
        "reason_code": fit.reason_code,
        **dict.fromkeys(family_named(fit.distribution).parameter_names()),
        **fit.parameters,
        "loglik": fit.loglik,
        "aicc": fit.aicc,
        "goodness_p": goodness.check(fit),
        **_lives(fit.model, math.nan),
        "reliability": _reliability(fit.model, ages, math.nan),
    }
    if fit.model is None:
        unknown = figures["reliability"]
        return figures | {"bounds": {}, "lower": unknown, "upper": unknown}
    bounds = {**fit.parameter_bounds(confidence), "mttf": fit.mttf_bounds(confidence)}
    bounds |= {name: fit.quantile_bounds(p, confidence) for name, p in _QUANTILES.items()}
    lower, upper = (
        (bound.tolist() for bound in fit.reliability_bounds(ages, confidence)) if ages else ([], [])
    )
    return figures | {"bounds": bounds, "lower": lower, "upper": upper}


def _of_weibayes(data: LifeData, shape: float, ages: list[float], confidence: float) -> Figures:
    found = weibayes(data, shape, confidence)

    def figures(life: Model | None, missing: float) -> dict[str, float]:
        return {"scale": life.parameters["scale"] if life else missing, **_lives(life, missing)}

    least, most = figures(found.shortest, math.nan), figures(found.longest, math.inf)
    return {
        "status": "ok" if found.model else "not_estimable",
        "shape": shape,
        **figures(found.model, math.nan),
        "reliability": _reliability(found.model, ages, math.nan),
        "bounds": {name: (least[name], most[name]) for name in least},
        "lower": _reliability(found.shortest, ages, math.nan),
        "upper": _reliability(found.longest, ages, 1.0),
    }


def _lives(life: Model | None, missing: float) -> dict[str, float]:
    if life is None:
        return dict.fromkeys(("mttf", *_QUANTILES), missing)
    return {"mttf": life.mean} | {name: float(life.quantile(p)) for name, p in _QUANTILES.items()}


def _reliability(life: Model | None, ages: list[float], missing: float) -> list[float]:
    return life.reliability(ages).tolist() if life else [missing] * len(ages)
