"""What `relstore trend` finds, and its forms as JSON and as a picture."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from relstore.answers.numbers import given, show
from relstore.etl.calculators.trend_files import read_recurrences
from relstore.grids import round_grid
from relstore.life import Fit
from relstore.life.recurrent import (
    CountCurve,
    MeanCumulative,
    Recurrences,
    Trend,
    count_curves,
    mean_cumulative,
    power_law,
    trend_test,
)
from relstore.sheets import Readable, ReadOptions

_MOST_STEPS = 10
_POINTS_DRAWN = 1500


@dataclass(frozen=True)
class Results:
    data: Recurrences
    confidence: float
    ages: list[float]
    mean: MeanCumulative
    law: Fit
    test: Trend
    curves: tuple[CountCurve, ...]


def study(
    table: Readable, options: ReadOptions, ages: list[float] | None, confidence: float
) -> tuple[Results, list[str]]:
    """The results, and the warnings."""
    data, warnings = read_recurrences(table, options)
    ages = _round_ages(data.oldest_age) if ages is None else ages
    mean, test = mean_cumulative(data, ages, confidence), trend_test(data, confidence)
    results = Results(data, confidence, ages, mean, power_law(data), test, count_curves(data))
    return results, warnings + _cautions(results)


def _cautions(results: Results) -> list[str]:
    said, oldest = [], results.data.oldest_age
    if beyond := [given(age) for age in results.ages if age > oldest]:
        said.append(
            f"No unit was observed past the age {given(oldest)}, so there is no mean count "
            f"at {show.listed(beyond, 5)}."
        )
    assumed = [age for age, flag in zip(results.ages, results.mean.poisson, strict=True) if flag]
    if assumed:
        said.append(
            f"At age {show.listed([given(age) for age in assumed], 3)} the units are too few "
            "or too alike for a robust error. A Poisson error is given, which is too small if "
            "failures come in bursts or units differ."
        )
    return said


def _round_ages(oldest: float) -> list[float]:
    """Round steps of age, and then the oldest."""
    return [*round_grid(oldest, _MOST_STEPS)[1:-1].tolist(), oldest]


def as_json(results: Results) -> dict[str, Any]:
    mean, law, test = results.mean, results.law, results.test
    return {
        "units": results.data.units,
        "events": results.data.events,
        "confidence": results.confidence,
        "times": results.ages,
        "mcf": mean.value.tolist(),
        "mcf_se": mean.error.tolist(),
        "mcf_lower": mean.lower.tolist(),
        "mcf_upper": mean.upper.tolist(),
        "mcf_poisson": mean.poisson.tolist(),
        "at_risk": mean.at_risk.tolist(),
        "power_law": {
            "status": law.status,
            "reason": law.reason,
            "shape": law.parameters.get("shape"),
            "scale": law.parameters.get("scale"),
            "loglik": law.loglik,
            "bounds": law.parameter_bounds(results.confidence) if law.model else None,
        },
        "laplace": test.laplace,
        "laplace_p_value": test.laplace_p_value,
        "military_handbook": {
            "statistic": test.handbook,
            "degrees_of_freedom": test.handbook_freedom,
            "p_value": test.handbook_p_value,
        },
        "trend": test.verdict,
        "statistic": test.statistic,
        "p_value": test.p_value,
        "too_few": test.too_few,
        "count_curves": {
            curve.form: asdict(curve) | {"share": curve.share(results.ages).tolist()}
            for curve in results.curves
        },
    }


def plot(results: Results, path: str) -> None:
    from relstore.reporting.charts import canvas, cumulative, saving
    from relstore.reporting.formatting import Formatter

    data = results.data
    ages = np.linspace(0, data.oldest_age, _POINTS_DRAWN)
    mean = mean_cumulative(data, ages, results.confidence)
    lines = {"Power law": results.law.model.cumulative_hazard(ages)} if results.law.model else {}
    lines |= {f"{curve.form.title()} count curve": curve.count(ages) for curve in results.curves}
    with canvas.figure(canvas.FULL_WIDTH, 4) as figure:
        cumulative.draw(
            figure.subplots(),
            ages,
            mean.value,
            mean.lower,
            mean.upper,
            Formatter(),
            lines=lines,
            confidence=results.confidence,
        )
        saving.save(figure, path)
