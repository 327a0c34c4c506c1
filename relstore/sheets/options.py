"""The options that say how to read a file, as typed and as understood."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relstore.errors import RelstoreError
from relstore.sheets.fields import Field
from relstore.spelling import key, nearest, shown


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """`maps`, `sets` and `wheres` hold the command line's own strings."""

    maps: Sequence[str] = ()
    sets: Sequence[str] = ()
    wheres: Sequence[str] = ()
    dates: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheets: Sequence[str] = ()
    # Field -> a cell's text, whatever its case -> the text to read in its place.
    values: Mapping[str, Mapping[str, str]] = dataclasses.field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Request:
    """Fields and options, checked against each other."""

    fields: Sequence[Field]
    maps: dict[str, list[str]]  # field -> headings, the preferred one first
    sets: dict[str, str]  # field -> text
    wheres: list[tuple[str, str]]  # heading, value
    dates: str | None
    decimal: str | None
    values: Mapping[str, Mapping[str, str]] = dataclasses.field(default_factory=dict)


def make_request(fields: Sequence[Field], options: ReadOptions) -> Request:
    maps: dict[str, list[str]] = {}
    for name, heading in _by_field("--map", "HEADING", options.maps, fields).items():
        either = [part.strip() for part in heading.split("|") if part.strip()]
        if not either:
            raise RelstoreError(f"--map {name}= names no heading. Write --map {name}=HEADING.")
        maps[name] = list(dict.fromkeys([*either, heading]))  # a heading may itself hold a bar
    return Request(
        fields=fields,
        maps=maps,
        sets=_by_field("--set", "VALUE", options.sets, fields),
        wheres=[_pair("--where", "HEADING=VALUE", text) for text in options.wheres],
        dates=_one_of("--dates", options.dates, ("dmy", "mdy")),
        decimal=_one_of("--decimal", options.decimal, ("point", "comma")),
        values=options.values,
    )


def field_named(name: str, fields: Sequence[Field], place: str = "") -> Field:
    for field in fields:
        if key(field.name) == key(name):
            return field
    names = [field.name for field in fields]
    guess = nearest(name, names)
    start = f"{place}: there" if place else "There"
    hint = f" Did you mean {guess}?" if guess else ""
    raise RelstoreError(
        f"{start} is no field {shown(name)}.{hint} The fields are: {', '.join(names)}."
    )


def _pair(option: str, form: str, text: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not equals or not left.strip():
        raise RelstoreError(f"{option} {shown(text)} is not understood. Write {option} {form}.")
    return left.strip(), right.strip()


def _by_field(
    option: str, what: str, texts: Sequence[str], fields: Sequence[Field]
) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        left, right = _pair(option, f"FIELD={what}", text)
        name = field_named(left, fields, f"{option} {shown(text)}").name
        if found.setdefault(name, right) != right:
            raise RelstoreError(
                f"{option} gives {name} twice: {shown(found[name])} and {shown(right)}. Keep one."
            )
    return found


def _one_of(option: str, value: str | None, allowed: tuple[str, str]) -> str | None:
    if value is None:
        return None
    if value.lower() not in allowed:
        raise RelstoreError(
            f"{option} {shown(value)} is not understood. Write {option} {' or '.join(allowed)}."
        )
    return value.lower()
