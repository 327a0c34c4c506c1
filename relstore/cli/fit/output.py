"""The readable output of `relstore fit`."""

import math
import textwrap

from relstore.answers import numbers as write
from relstore.answers.fit_results import Figures
from relstore.answers.fit_warnings import LIVES, fails_check
from relstore.answers.numbers import MISSING, show
from relstore.cli.output import print_table
from relstore.life.distributions import family_named
from relstore.spelling import counted

_ESTIMATORS = {"kaplan_meier": "Kaplan-Meier", "turnbull": "Turnbull"}
# Their failure rates fall again at high ages.
_HUMPED = ("lognormal", "loglogistic")


def print_results(found: Figures) -> None:
    name, known = found["selected"], found["weibayes"]
    counts = (counted(found[f"{noun}s"], noun) for noun in ("failure", "suspension"))
    print(f"{' and '.join(counts)}; the oldest age observed is {write.given(found['oldest_age'])}.")
    _paragraph(_verdict(found))
    if name:
        _print_comparison(found)
    _print_reasons(found)
    shown = {}
    if name:
        shown[name] = found["fits"][name]
        _print_model(f"{name} (selected)", family_named(name).parameter_names(), shown[name], found)
    if known:
        shown["Weibayes"] = known
        _print_model(f"Weibayes, shape {known['shape']:g}", ("scale",), known, found)
    if found["at"]:
        _print_reliability(shown, found)


def _paragraph(text: str) -> None:
    print()
    print(textwrap.fill(text, 88))


def _bounds(found: Figures) -> str:
    return f"{show.level(found['confidence'])} bounds"


def _verdict(found: Figures) -> str:
    weibull = found["fits"]["weibull"]
    if not found["failures"]:
        return "Nothing has failed, so no life can be estimated."
    if weibull["status"] != "ok":
        return "These failures cannot show whether the failure rate changes with age."
    value, bounds = write.estimate(weibull["shape"], *weibull["bounds"]["shape"])
    shape = f"The Weibull shape is {value} ({_bounds(found)}: {bounds})"
    name = found["selected"]
    steady = name == "exponential" and not fails_check(found["fits"][name])
    match found["verdict"]:
        case "wears_out" if name in _HUMPED:
            return f"Wears out: the failure rate rises with age, but only up to a peak. {shape}."
        case "wears_out":
            return f"Wears out: on the whole, the failure rate rises with age. {shape}."
        case "early":
            return f"Fails early: on the whole, the failure rate falls with age. {shape}."
        case "random" if steady:
            return f"Fails at random: no strong wear and no strong early failure. {shape}."
        case "random":
            return f"No overall trend with age, but a constant failure rate fits poorly. {shape}."
    return f"Too few failures to tell whether the failure rate changes with age. {shape}."


def _print_comparison(found: Figures) -> None:
    rows = [
        (
            name + " (selected)" * (name == found["selected"]),
            ", ".join(
                f"{key} {_value(figures, key)}" for key in family_named(name).parameter_names()
            ),
            *("below 0" if figures[key] < 0 else _value(figures, key) for key in ("mttf", "b10")),
            MISSING if figures["aicc"] is None else f"{figures['aicc']:,.1f}",
            write.p_value(figures["goodness_p"]),
        )
        for name, figures in found["fits"].items()
        if figures["status"] == "ok"
    ]
    print()
    print_table(("model", "parameters", "MTTF", "B10", "AICc", "check p"), rows, text_columns=2)


def _value(figures: Figures, key: str) -> str:
    return write.estimate(figures[key], *figures["bounds"][key])[0]


def _print_reasons(found: Figures) -> None:
    reasons: dict[str, list[str]] = {}
    for name, figures in found["fits"].items():
        if figures["reason"] and found["failures"]:
            reasons.setdefault(figures["reason"], []).append(name)
    for reason, names in reasons.items():
        _paragraph(f"No estimate for {show.listed(names)}. {reason}")
    if found["fits"]["weibull"]["status"] == "ok" or math.isnan(found["mtbf_lower"]):
        return
    sure = show.level((1 + found["confidence"]) / 2)
    hint = "" if found["weibayes"] else " If the Weibull shape is known, add --shape, as --shape 2."
    _paragraph(
        f"At a constant failure rate, the MTBF is at least {write.at_least(found['mtbf_lower'])}, "
        f"with {sure} confidence.{hint}"
    )


def _print_model(title: str, parameters: tuple[str, ...], figures: Figures, found: Figures) -> None:
    names = {key: key for key in parameters if key != "mean"} | LIVES
    rows = [
        (word, *write.estimate(figures[key], *figures["bounds"][key]))
        for key, word in names.items()
    ]
    print()
    print_table((title, "estimate", _bounds(found)), rows, text_columns=1)


def _print_reliability(models: dict[str, Figures], found: Figures) -> None:
    curves = {
        name: (each["reliability"], each["lower"], each["upper"]) for name, each in models.items()
    }
    curves[_ESTIMATORS[found["estimator"]]] = tuple(
        found[f"kaplan_meier{end}"] for end in ("", "_lower", "_upper")
    )
    columns = [["P(t) at age", *map(write.given, found["at"])]]
    for name, (values, lower, upper) in curves.items():
        columns.append([name, *map(write.chance, values)])
        if not all(map(math.isnan, lower)):
            columns.append([_bounds(found), *map(write.chances, lower, upper)])
    headings, *rows = zip(*columns, strict=True)
    print()
    print_table(headings, rows, text_columns=0)
