"""What `relstore trend` finds, in sentences and tables."""

import math
import textwrap

from relstore.cli.common import print_table
from relstore.cli.trend_results import Results
from relstore.life.recurrent import CountCurve
from relstore.reporting.formatting import Estimate, Formatter

_WIDTH = 88
_MISSING = "-"
# Outside these, a figure is clearer with an exponent.
_LEAST_IN_FULL, _MOST_IN_FULL = 1e-9, 1e13
_VERDICTS = {
    "worsening": "Worsening: failures come more often as units age",
    "improving": "Improving: failures come less often as units age",
    "none": "No trend shown: a steady rate of failure could well give these records",
}
_SHOW = Formatter()


def cautions(results: Results) -> list[str]:
    """What a reader of the JSON needs to be told too."""
    said, oldest = [], results.data.oldest_age
    if beyond := [_SHOW.tick(age) for age in results.ages if age > oldest]:
        said.append(
            f"No unit was observed past the age {_SHOW.tick(oldest)}, so there is no mean count "
            f"at {_SHOW.listed(beyond, 5)}."
        )
    assumed = [age for age, flag in zip(results.ages, results.mean.poisson, strict=True) if flag]
    if assumed:
        said.append(
            f"At age {_SHOW.listed([_SHOW.tick(age) for age in assumed], 3)} the units are too few "
            "or too alike for a robust error. A Poisson error is given, which is too small if "
            "failures come in bursts or units differ."
        )
    return said


def print_results(results: Results) -> None:
    data = results.data
    print(
        f"{_SHOW.counted(data.events, 'failure')} of {_SHOW.counted(data.units, 'unit')}, "
        f"observed up to the age {_SHOW.tick(data.oldest_age)}."
    )
    _paragraph(_verdict(results))
    _print_counts(results)
    if not results.test.too_few:
        _print_tests(results)
    _paragraph(_power_law(results))
    if results.curves:
        print()
        rows = [(c.form, _formula(c), f"{c.r_squared:.2f}") for c in results.curves]
        print_table(("count curve", "failures per unit by age x", "R²"), rows, text_columns=2)
        _paragraph(
            f"A share is the part of a curve's failures up to the age {_SHOW.tick(data.oldest_age)}"
            " that have come by a given age. It is no probability of a first failure."
        )


def _paragraph(text: str) -> None:
    print("\n" + textwrap.fill(text, _WIDTH))


def _verdict(results: Results) -> str:
    test, level = results.test, 1 - results.confidence
    if test.too_few:
        return "Too few failures to tell whether there is a trend."
    chance = _p_value(test.p_value)
    said = f"{_VERDICTS[test.verdict]} (p {'' if '<' in chance else '= '}{chance})."
    if test.verdict == "none" and min(test.laplace_p_value, test.handbook_p_value) < level:
        said += (
            " A plain test below does find one, but it makes no allowance for bursts of failures"
            " or for units that go different ways."
        )
    return said


def _p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def _estimate(value: float, lower: float, upper: float) -> Estimate:
    if lower >= _LEAST_IN_FULL and upper < _MOST_IN_FULL:
        return _SHOW.estimate(value, lower, upper)
    bounds = f"{lower:.3g} to {upper:.3g}" if math.isfinite(upper) else f"{lower:.2g} or more"
    return Estimate(f"{value:.3g}" if value else "0", bounds)


def _print_counts(results: Results) -> None:
    mean, rows = results.mean, []
    for i, age in enumerate(results.ages):
        cells = [_MISSING] * (2 + len(results.curves))
        if mean.value[i] == 0:
            cells[:2] = "0", f"0 to {_SHOW.rough(mean.upper[i])}"
        elif mean.value[i] > 0:
            count = _estimate(mean.value[i], mean.lower[i], mean.upper[i])
            cells[:2] = count.value, count.bounds or _MISSING
        if mean.value[i] >= 0:
            cells[2:] = [_SHOW.share(float(curve.share(age))) for curve in results.curves]
        rows.append((_SHOW.tick(age), _SHOW.count(int(mean.at_risk[i])), *cells))
    headings = ("age", "units", "failures per unit", f"{_SHOW.level(results.confidence)} bounds")
    print()
    print_table((*headings, *(f"{c.form} share" for c in results.curves)), rows, text_columns=0)


def _print_tests(results: Results) -> None:
    test = results.test
    handbook = f"Military Handbook, χ² on {_SHOW.count(test.handbook_freedom)} degrees of freedom"
    rows = [
        ("Laplace, allowing for bursts (the verdict)", f"{test.statistic:z.2f}", test.p_value),
        ("Laplace, plain", f"{test.laplace:z.2f}", test.laplace_p_value),
        (handbook, f"{test.handbook:,.1f}", test.handbook_p_value),
    ]
    print()
    cells = [(name, statistic, _p_value(p)) for name, statistic, p in rows]
    print_table(("test", "statistic", "p"), cells, text_columns=1)


def _power_law(results: Results) -> str:
    law = results.law
    if law.model is None:
        return f"The power law cannot be estimated. {law.reason}"
    bounds = law.parameter_bounds(results.confidence)
    shape, scale = (_estimate(law.parameters[name], *bounds[name]) for name in ("shape", "scale"))
    said = (
        f"Power law: shape {shape.value} ({shape.bounds}), scale {scale.value} ({scale.bounds}). "
        "It expects (age / scale)^shape failures per unit; a shape of 1 is a steady rate."
    )
    if results.test.verdict == "none" and not bounds["shape"][0] <= 1 <= bounds["shape"][1]:
        said += " Its bounds assume like units and no bursts, so go by the verdict."
    return said


def _formula(curve: CountCurve) -> str:
    if curve.form == "linear":
        return f"{curve.a:.3g}·x {'-' if curve.b < 0 else '+'} {abs(curve.b):.3g}"
    return f"{curve.a:.3g}·e^({curve.b:.3g}·x)"
