"""What `relstore trend` finds, in sentences and tables."""

import textwrap

from relstore.answers.numbers import MISSING, estimate, given, p_value, rough, show
from relstore.answers.trend_results import Results
from relstore.cli.output import print_table
from relstore.life.recurrent import CountCurve
from relstore.spelling import counted

_WIDTH = 88
_VERDICTS = {
    "worsening": "Worsening: failures come more often as units age",
    "improving": "Improving: failures come less often as units age",
    "none": "No trend shown: a steady rate of failure could well give these records",
}


def print_results(results: Results) -> None:
    data = results.data
    print(
        f"{counted(data.events, 'failure')} of {counted(data.units, 'unit')}, "
        f"observed up to the age {given(data.oldest_age)}."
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
            f"A share is the part of a curve's failures up to the age {given(data.oldest_age)}"
            " that have come by a given age. It is no probability of a first failure."
        )


def _paragraph(text: str) -> None:
    print("", *(textwrap.fill(line, _WIDTH) for line in text.split("\n")), sep="\n")


def _verdict(results: Results) -> str:
    test, level = results.test, 1 - results.confidence
    if test.too_few:
        return "Too few failures to tell whether there is a trend."
    chance = p_value(test.p_value)
    relation = chance.replace("<", "< ") if "<" in chance else f"= {chance}"
    said = f"{_VERDICTS[test.verdict]} (p {relation})."
    if test.verdict == "none" and min(test.laplace_p_value, test.handbook_p_value) < level:
        said += (
            " A plain test below does find one, but it makes no allowance for bursts of failures"
            " or for units that go different ways."
        )
    return said


def _print_counts(results: Results) -> None:
    mean, rows = results.mean, []
    for i, age in enumerate(results.ages):
        cells = [MISSING] * (2 + len(results.curves))
        if mean.value[i] == 0:
            cells[:2] = "0", f"0 to {rough(mean.upper[i])}"
        elif mean.value[i] > 0:
            cells[:2] = estimate(mean.value[i], mean.lower[i], mean.upper[i])
        if mean.value[i] >= 0:
            cells[2:] = [show.share(float(curve.share(age))) for curve in results.curves]
        rows.append((given(age), show.count(int(mean.at_risk[i])), *cells))
    headings = ("age", "units", "failures per unit", f"{show.level(results.confidence)} bounds")
    print()
    print_table((*headings, *(f"{c.form} share" for c in results.curves)), rows, text_columns=0)


def _print_tests(results: Results) -> None:
    test = results.test
    handbook = f"Military Handbook, χ² on {show.count(test.handbook_freedom)} degrees of freedom"
    rows = [
        ("Laplace, allowing for bursts (the verdict)", f"{test.statistic:z.2f}", test.p_value),
        ("Laplace, plain", f"{test.laplace:z.2f}", test.laplace_p_value),
        (handbook, f"{test.handbook:,.1f}", test.handbook_p_value),
    ]
    print()
    cells = [(name, statistic, p_value(p)) for name, statistic, p in rows]
    print_table(("test", "statistic", "p"), cells, text_columns=1)


def _power_law(results: Results) -> str:
    law = results.law
    if law.model is None:
        return f"The power law cannot be estimated. {law.reason}"
    bounds = law.parameter_bounds(results.confidence)
    shape, scale = (estimate(law.parameters[name], *bounds[name]) for name in ("shape", "scale"))
    said = (
        f"Power law: shape {shape[0]} ({shape[1]}), scale {scale[0]} ({scale[1]}).\n"
        "It expects (age / scale)^shape failures per unit; a shape of 1 is a steady rate."
    )
    if results.test.verdict == "none" and not bounds["shape"][0] <= 1 <= bounds["shape"][1]:
        said += "\nIts bounds assume like units and no bursts, so go by the verdict."
    return said


def _formula(curve: CountCurve) -> str:
    if curve.form == "linear":
        return f"{curve.a:.3g}·x {'-' if curve.b < 0 else '+'} {abs(curve.b):.3g}"
    return f"{curve.a:.3g}·e^({curve.b:.3g}·x)"
