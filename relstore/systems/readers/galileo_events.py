"""The basic events of a Galileo file."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from relstore.systems.model import Component, Life
from relstore.systems.readers.dynamic import speed
from relstore.systems.readers.galileo_text import Word, number, unended
from relstore.systems.readers.messages import Place, listed, nearest, shown
from relstore.systems.readers.values import failing_with, positive

_LIVES = (("prob",), ("lambda",), ("lambda", "phases"), ("shape", "rate"), ("mean", "stddev"))
_LIFE_KEYS = tuple(dict.fromkeys(key for keys in _LIVES for key in keys))
# What each is called, and the value at which it changes nothing.
_UNSUPPORTED = {
    "cov": ("Coverage", 1),
    "res": ("Restoration", 0),
    "repl": ("Replication", 1),
    "interval": ("An inspection interval", 0),
}
_KEYS = (*_LIFE_KEYS, "dorm", "repair", *_UNSUPPORTED)


def basic_event(words: Sequence[Word], parameters: Mapping[str, float]) -> Component:
    place = words[0].place
    values = _attributes(words, parameters)
    for key, (what, neutral) in _UNSUPPORTED.items():
        if values.get(key, neutral) != neutral:
            raise place.error(
                f"{what} ({key}={values[key]:g}) is not supported. "
                f"Model it with gates and events of its own, and remove {key!r}."
            )
    dormancy = speed(values.get("dorm", 1.0), "dormancy", place)
    life = _life({key: values[key] for key in _LIFE_KEYS if key in values}, place)
    if not speed(values.get("repair", 0.0), "repair rate", place):
        return Component(life, dormancy=dormancy)
    from relstore.life.distributions.exponential import Exponential

    repair = Exponential(positive(1 / values["repair"], "mean time to repair", place))
    return Component(life, repair, dormancy=dormancy)


def _attributes(words: Sequence[Word], parameters: Mapping[str, float]) -> dict[str, float]:
    values: dict[str, float] = {}
    for before, word in pairwise(words):
        key, equals, value = word.text.partition("=")
        key = key.lower()
        if word.quoted or not equals:
            if word.place != before.place:
                raise unended(before)
            raise word.place.error(
                f"{shown(word.text)} is not an attribute. Write each like lambda=0.5, with no "
                "spaces in the value, and end the event with a semicolon."
            )
        if key not in _KEYS:
            raise word.place.error(
                f"The attribute {shown(key)} is not supported. {nearest(key, _KEYS)}"
            )
        if key in values:
            raise word.place.error(f"{key!r} is given twice. Remove one.")
        values[key] = number(value, parameters, word.place)
    return values


def _life(values: Mapping[str, float], place: Place) -> Life:
    if tuple(values) not in _LIVES:
        found = f"No life is given by {listed(list(values))}" if values else "There is no life"
        raise place.error(
            f"{found}. Give lambda, lambda and phases, prob, shape and rate, or mean and stddev."
        )
    if "prob" in values:
        return failing_with(values["prob"], place)
    phases = values.get("phases", 1.0)
    if phases < 1 or phases != int(phases):
        raise place.error(f"There are {phases:g} phases. Give a whole number, 1 or above.")
    if "lambda" in values and not speed(values["lambda"], "failure rate", place):
        return failing_with(0.0, place)
    # Loaded late, because it brings SciPy with it.
    from relstore.life.distributions import family_named

    if "shape" in values:
        # Despite its name, Storm divides the time by `rate`.
        shape, scale = (positive(values[key], key, place) for key in ("shape", "rate"))
        family, given = "weibull", {"shape": shape, "scale": scale}
    elif "mean" in values:
        sigma = positive(values["stddev"], "stddev", place)
        family, given = "lognormal", {"mu": values["mean"], "sigma": sigma}
    else:
        mean = positive(1 / values["lambda"], "mean life", place)
        family = "exponential" if phases == 1 else "gamma"
        given = {"mean": mean} if phases == 1 else {"shape": phases, "scale": mean}
    return family_named(family)(**given)
