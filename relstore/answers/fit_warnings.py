"""Where the figures of `relstore fit` say more than the data do."""

from collections.abc import Iterator

import numpy as np

from relstore.answers.fit_results import Figures
from relstore.answers.numbers import given, p_value, rough, show
from relstore.life import LifeData
from relstore.life.goodness import SIGNIFICANCE
from relstore.life.nonparametric import turnbull
from relstore.life.verdict import far_past

LIVES = {"mttf": "MTTF", "b10": "B10", "median": "median", "b90": "B90"}


def fails_check(figures: Figures) -> bool:
    return figures["goodness_p"] is not None and figures["goodness_p"] < SIGNIFICANCE


def cautions(found: Figures, data: LifeData) -> Iterator[str]:
    name = found["selected"]
    if name and fails_check(found["fits"][name]):
        yield (
            f"The selected {name} model fails its check against the data (p-value "
            f"{p_value(found['fits'][name]['goodness_p'])}), so its figures and bounds may "
            "mislead. Look at --plot for a bend: mixed failure modes are best fitted one by one."
        )
    weibull = found["fits"]["weibull"]
    if name == "exponential" and weibull["status"] == "ok":
        lower, upper = weibull["bounds"]["shape"]
        if not lower <= 1 <= upper:
            yield (
                "The exponential is kept because no other model is clearly better, but the Weibull "
                f"shape hints at {'wear' if lower > 1 else 'early failure'}. Its B10 is "
                f"{rough(weibull['b10'])}, against {rough(found['fits'][name]['b10'])}."
            )
    if name == "exponential" and weibull["status"] != "ok" and data.failures > 2:
        yield (
            "The exponential is selected only because no shape can be fitted. A constant rate may "
            "not suit these failures at all: rely on the observed P(t)."
        )
    yield from _extrapolations(found)
    yield from _late_entry(found, data)


def _extrapolations(found: Figures) -> Iterator[str]:
    oldest = found["oldest_age"]
    far = f"Over twice the oldest age observed ({given(oldest)}), and so extrapolated"
    models = found["fits"] | ({"Weibayes": found["weibayes"]} if found["weibayes"] else {})
    alike: dict[str, list[str]] = {}
    for name, figures in models.items():
        # With no failures, Weibayes gives lower bounds only.
        values = figures
        if figures["status"] != "ok":
            values = {key: bounds[0] for key, bounds in figures["bounds"].items()}
        shown = LIVES if name in (found["selected"], "Weibayes") else ("mttf", "b10")
        if past := [LIVES[key] for key in shown if far_past(values.get(key, 0), oldest)]:
            alike.setdefault(show.listed(past), []).append(name)
    if alike:
        each = [f"the {lives} of {show.listed(names)}" for lives, names in alike.items()]
        yield f"{far}: {'; '.join(each)}."
    ages = [given(age) for age in found["at"] if far_past(age, oldest)]
    if ages and (found["selected"] or found["weibayes"]):
        yield f"{far}: P(t) at {show.listed(ages, 5)}."


def _late_entry(found: Figures, data: LifeData) -> Iterator[str]:
    first = float(data.entry[data.count > 0].min())
    if first > 0:
        yield (
            f"No unit was watched before the age {given(first)}. The models extrapolate back to "
            "new, while the observed P(t) is for a unit that has reached that age."
        )
    if not found["at"] or not data.entry.any():
        return
    curve = turnbull(data)
    if curve.stray_steps or np.isinf(curve.steps.rise[:-1]).any():
        yield (
            "Very few units were under observation at some early failures, so the observed P(t) "
            "falls there by chance, and stays too low at every later age."
        )
