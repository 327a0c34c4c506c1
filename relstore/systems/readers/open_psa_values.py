"""Open-PSA expressions: numbers, parameters, arithmetic, and laws of the mission time."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

from relstore.systems.model import Fixed, Life
from relstore.systems.readers.graph import bottom_up
from relstore.systems.readers.messages import Place, nearest, shown
from relstore.systems.readers.open_psa_names import Names, unsupported
from relstore.systems.readers.values import checked_settings, failing_with, finite, positive
from relstore.systems.readers.xml_tree import Element


@dataclass(frozen=True)
class _MissionTime:
    pass


Value: TypeAlias = "float | _MissionTime | Life"

_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
# The number of arguments, or None for one or more, and what is made of them.
_ARITHMETIC: dict[str, tuple[int | None, Callable[..., float]]] = {
    "add": (None, lambda *x: math.fsum(x)),
    "sub": (None, lambda *x: reduce(operator.sub, x)),
    "mul": (None, lambda *x: math.prod(x)),
    "div": (None, lambda *x: reduce(operator.truediv, x)),
    "min": (None, lambda *x: min(x)),
    "max": (None, lambda *x: max(x)),
    "mean": (None, lambda *x: math.fsum(x) / len(x)),
    "neg": (1, operator.neg),
    "abs": (1, abs),
    "exp": (1, math.exp),
    "log": (1, math.log),
    "log10": (1, math.log10),
    "sqrt": (1, math.sqrt),
    "pow": (2, math.pow),
    "pi": (0, lambda: math.pi),
}
_KNOWN = ("float", "int", "bool", "parameter", "system-mission-time", "exponential", "Weibull")
_TIME_UNITS = {"hours": "h", "hours-1": "h", "years": "years", "years-1": "years"}
_UNITS = (*_TIME_UNITS, "bool", "int", "float", "demands")


def number(element: Element, key: str) -> float:
    text = element.get(key)
    if not _NUMBER.fullmatch(text):
        raise element.place.error(
            f"The {key} {shown(text)} of <{element.tag}> is not a number. "
            "Write it like 2, 0.5 or 1.5e-4."
        )
    return finite(float(text), element.place)


def truth(element: Element) -> bool:
    element.allow("value")
    element.arguments(0)
    text = element.get("value")
    if text.lower() not in ("true", "false", "1", "0"):
        raise element.place.error(f"<{element.tag}> is {shown(text)}. Give 'true' or 'false'.")
    return text.lower() in ("true", "1")


class Expressions:
    def __init__(self, names: Names, settings: Mapping[str, float], source: str) -> None:
        self._names = names
        self._values: dict[str, Value] = {}
        self.unit: str | None = None
        defined = names.by_name
        settings = checked_settings(settings, defined, source)
        uses = {name: list(self._used(each.element, each.scope)) for name, each in defined.items()}
        for name in bottom_up(uses, {name: each.element.place for name, each in defined.items()}):
            element = defined[name].element
            self._note_unit(element)
            # Read even when it is set, so that a setting hides no fault in the file.
            value = self._value(element.arguments(1)[0], defined[name].scope)
            self._values[name] = settings.get(name, value)

    @property
    def parameters(self) -> dict[str, float]:
        return {name: value for name, value in self._values.items() if isinstance(value, float)}

    def life(self, element: Element, scope: str, place: Place) -> Life:
        value = self._value(element, scope)
        if isinstance(value, _MissionTime):
            raise place.error(
                "The mission time is not a probability. Put it in an <exponential> or a <Weibull>."
            )
        return failing_with(value, place) if isinstance(value, float) else value

    def _used(self, element: Element, scope: str) -> Iterator[str]:
        waiting = [element]
        while waiting:
            each = waiting.pop()
            waiting.extend(each.children)
            if each.tag == "parameter":
                yield self._names.find(each, scope, "parameter").name

    def _note_unit(self, element: Element) -> None:
        if "unit" not in element.attributes:
            return
        unit = element.get("unit")
        if unit not in _UNITS:
            mend = "Give the rate in 'hours-1': 1 fit is 1e-9." if unit == "fit" else ""
            raise element.place.error(
                f"The unit {shown(unit)} is not supported. {mend or nearest(unit, _UNITS)}"
            )
        time = _TIME_UNITS.get(unit, self.unit)
        if self.unit not in (None, time):
            raise element.place.error(
                "The file mixes hours and years, and units are not converted. "
                "Give all times and rates in one of them."
            )
        self.unit = time

    def _value(self, element: Element, scope: str) -> Value:
        tag = element.tag
        if tag in ("float", "int"):
            element.allow("value")
            element.arguments(0)
            return number(element, "value")
        if tag == "bool":
            return float(truth(element))
        if tag in ("parameter", "system-mission-time"):
            element.allow("name", "unit")
            element.arguments(0)
            self._note_unit(element)
            if tag == "parameter":
                return self._values[self._names.find(element, scope, tag).name]
            return _MissionTime()
        if tag in ("exponential", "Weibull"):
            return self._law(element, scope)
        if tag not in _ARITHMETIC:
            raise unsupported(element, (*_KNOWN, *_ARITHMETIC), "as an expression")
        element.allow()
        count, work = _ARITHMETIC[tag]
        numbers = [_constant(self._value(each, scope), each) for each in element.arguments(count)]
        try:
            return finite(work(*numbers), element.place)
        except (ArithmeticError, ValueError) as error:
            raise element.place.error(
                f"<{tag}> of {', '.join(f'{x:g}' for x in numbers[:5])} has no finite value. "
                "Check its arguments."
            ) from error

    def _law(self, element: Element, scope: str) -> Life:
        element.allow()
        *given, last = element.arguments(2 if element.tag == "exponential" else 4)
        numbers = [_constant(self._value(each, scope), each) for each in given]
        value = self._value(last, scope)
        time = None if isinstance(value, _MissionTime) else _constant(value, last)
        if time is not None:
            _not_negative(time, "time", last.place)
        if element.tag == "exponential":
            return _exponential(numbers[0], time, element.place)
        return _weibull(numbers[0], numbers[1], numbers[2], time, element.place)


def _constant(value: Value, element: Element) -> float:
    if isinstance(value, Fixed):
        return value.unreliability
    if not isinstance(value, float):
        raise element.place.error(
            f"<{element.tag}> varies with the mission time, which is not supported here. "
            "Use <system-mission-time> only as the last argument of a basic event's "
            "<exponential> or <Weibull>."
        )
    return value


def _not_negative(value: float, what: str, place: Place) -> None:
    if value < 0:
        raise place.error(f"The {what} is {value:g}. Give 0 or more.")


def _after_hazard(hazard: float) -> Fixed:
    return Fixed(math.exp(-hazard), abs(math.expm1(-hazard)))


def _exponential(rate: float, time: float | None, place: Place) -> Life:
    _not_negative(rate, "failure rate", place)
    if time is not None or rate == 0:
        return _after_hazard(rate * (time or 0))
    # Loaded late, because it brings SciPy with it.
    from relstore.life import model

    return model("exponential", mean=positive(1 / rate, "mean life", place))


def _weibull(scale: float, shape: float, shift: float, time: float | None, place: Place) -> Life:
    positive(scale, "Weibull's scale (its first argument)", place)
    positive(shape, "Weibull's shape (its second argument)", place)
    _not_negative(shift, "Weibull's time shift (its third argument)", place)
    if time is not None:
        try:
            return _after_hazard(math.pow(max(0, time - shift) / scale, shape))
        except OverflowError:
            return _after_hazard(math.inf)
    from relstore.life import model
    from relstore.systems.readers.shifted_weibull import ShiftedWeibull

    if shift:
        return ShiftedWeibull(shape, scale, shift)
    return model("weibull", shape=shape, scale=scale)
