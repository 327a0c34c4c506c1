"""English sentences that can be stored, and said later in another language. Private to relstore.

`Phrase(mark("Idle since {day}, with {left:,.0f} {unit} to go."), day=..., left=..., unit="km")`
is that English text, and keeps its template and values. Numbers, dates, other phrases and the
value called `unit` follow the language. Any other text is the user's, and stays as typed.
"""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cache, lru_cache
from string import Formatter
from typing import Any, Self

from relstore import language
from relstore.language import mark, trn


class Phrase(str):
    """String methods and f-strings give plain text, which stays English: nest or `join` instead."""

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        phrase = super().__new__(cls, _filled(template, values, "en"))
        phrase.template, phrase.values = template, values
        return phrase

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values

    def local(self) -> str:
        """In the current language, or all in English if its catalogue lacks the template."""
        spoken = language.current()
        template = language.catalogue(spoken).gettext(self.template)
        if template == self.template and _has_words(template):
            return str(self)
        return _filled(template, self.values, spoken)


def join(parts: Iterable[str], between: str = " ") -> str:
    """Those that are not empty, one after another."""
    kept = [part for part in parts if part]
    if len(kept) < 2:
        return kept[0] if kept else ""
    values = {f"p{place}": part for place, part in enumerate(kept)}
    return Phrase(between.join(f"{{{name}}}" for name in values), **values)


def listed(names: Sequence[str], most: int = 10) -> str:
    shown, more = join(names[:most], ", "), len(names) - most
    return Phrase(mark("{names} and {more:,} more"), names=shown, more=more) if more > 0 else shown


def encode(value: Any, key_of: Callable[[str], Any] = str) -> Any:
    """A value as JSON can hold it. `key_of` may give a short key in place of each template."""
    if isinstance(value, Phrase):
        return [key_of(value.template), {k: encode(v, key_of) for k, v in value.values.items()}]
    if isinstance(value, date):
        return {"date": value.isoformat()}
    if value is None or isinstance(value, str | int | float):
        return value
    return value.item() if hasattr(value, "item") else str(value)


def decode(data: Any, template_of: Callable[[Any], str] = str) -> Any:
    if isinstance(data, list):
        key, values = data
        return Phrase(template_of(key), **{k: decode(v, template_of) for k, v in values.items()})
    return date.fromisoformat(data["date"]) if isinstance(data, dict) else data


@cache
def _pieces(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


@cache
def _has_words(template: str) -> bool:
    return any(letter.isalpha() for text, *_ in _pieces(template) for letter in text)


def _filled(template: str, values: dict[str, Any], spoken: str) -> str:
    said, number, stopped = [], "", False
    for text, name, spec, conversion in _pieces(template):
        # The stop of an abbreviated unit also ends its sentence.
        said.append(text.removeprefix(".") if stopped else text)
        if name is None:
            continue
        value = values[name]
        if name == "unit":
            said.append(_unit(value, number if text.isspace() else "", spoken))
        elif isinstance(value, Phrase) and spoken != "en":
            said.append(value.local())
        elif isinstance(value, str):
            said.append(repr(value) if conversion else value)
        elif isinstance(value, date):
            said.append(str(value) if spoken == "en" else _day(value, spoken))
        else:
            number = format(value, spec or "")
            said.append(number if spoken == "en" else language.local_number(number))
        stopped = (name == "unit" or isinstance(value, Phrase)) and said[-1].endswith(".")
        stopped &= spoken != "en"
    return "".join(said)


def _unit(unit: str, number: str, spoken: str) -> str:
    """In the form that goes with the number before it."""
    if spoken == "en":
        one, many = {"d": ("day", "days"), "cycles": ("cycle", "cycles")}.get(unit, (unit, unit))
        return one if number == "1" else many
    if unit == "cycles":
        digits = number.replace(",", "")
        return trn("cycle", "cycles", int(digits) if digits.isdigit() else 0)
    return language.unit_name(unit)


@lru_cache(maxsize=20_000)
def _day(day: date, spoken: str) -> str:
    from babel.dates import format_skeleton

    return format_skeleton("yMd", day, locale=language.LOCALES[spoken])
