"""A profile: how one source's files are read, as a short TOML text."""

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from relstore.errors import RelstoreError
from relstore.etl.importing.keywords import Rule
from relstore.sheets import ReadOptions
from relstore.spelling import fold, key, nearest, shown


def _text(value: Any) -> Any:
    """TOML has types of its own for what a cell holds as text."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, list | dict) else str(value)


Text = Annotated[str, BeforeValidator(_text)]
Texts = Annotated[
    list[Text], BeforeValidator(lambda x: x if isinstance(x, list) else [x]), Field(min_length=1)
]


class Profile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    kind: str | None = None
    create_missing: bool = False
    dates: Literal["dmy", "mdy"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheets: Texts | None = None
    rules_read: Texts = ["description"]
    map: dict[str, Text] = {}
    set: dict[str, Text] = {}
    where: dict[str, Texts] = {}
    values: dict[str, dict[str, Text]] = {}
    rules: list[Rule] = []

    @classmethod
    def parse(cls, text: str, source: str) -> Self:
        try:
            return cls.model_validate(tomllib.loads(text))
        except tomllib.TOMLDecodeError as error:
            raise RelstoreError(
                f"{source} is not valid TOML: {error}. Put quotes around every text, and around "
                "a key that holds a space or a letter outside English."
            ) from None
        except RecursionError:
            raise RelstoreError(f"{source} nests its brackets too deeply for a profile.") from None
        except ValidationError as error:
            raise RelstoreError("\n".join(_said(source, x) for x in error.errors())) from None

    def options(self) -> ReadOptions:
        return ReadOptions(
            maps=[f"{field}={heading}" for field, heading in self.map.items()],
            sets=[f"{field}={value}" for field, value in self.set.items()],
            wheres=[f"{heading}={x}" for heading, values in self.where.items() for x in values],
            dates=self.dates,
            decimal=self.decimal,
            encoding=self.encoding,
            sheets=self.sheets or (),
            values=self.values,
        )

    def overridden(self, kind: str, typed: ReadOptions, create_missing: bool) -> Self:
        """With options that were typed, and found sound. They win wherever both speak."""
        maps, sets = dict(_pairs(typed.maps)), dict(_pairs(typed.sets))
        where: dict[str, list[str]] = {}
        for heading, value in _pairs(typed.wheres):
            where.setdefault(heading, []).append(value)
        values = dict(self.values)
        for field, instead in typed.values.items():
            name = next((x for x in values if key(x) == key(field)), field)
            again = {fold(text) for text in instead}
            kept = {x: v for x, v in values.get(name, {}).items() if fold(x) not in again}
            values[name] = kept | dict(instead)
        return self.model_copy(
            update={
                "kind": kind,
                "create_missing": create_missing,
                "dates": typed.dates.lower() if typed.dates else self.dates,
                "decimal": typed.decimal.lower() if typed.decimal else self.decimal,
                "encoding": typed.encoding or self.encoding,
                "sheets": list(typed.sheets) or self.sheets,
                "map": _without(self.map, [*maps, *sets]) | maps,
                "set": _without(self.set, [*maps, *sets]) | sets,
                "where": _without(self.where, list(where)) | where,
                "values": values,
            }
        )

    def as_toml(self) -> str:
        data = self.model_dump(exclude_defaults=True)
        tables = [(f"[{name}]", data.pop(name, {})) for name in ("map", "set", "where")]
        tables += [(f"[values.{_key(x)}]", v) for x, v in data.pop("values", {}).items()]
        tables += [("[[rules]]", rule) for rule in data.pop("rules", [])]
        blocks = [_lines(data), *(f"{head}\n{_lines(table)}" for head, table in tables if table)]
        return "\n".join(blocks)


def value_maps(texts: Sequence[str]) -> dict[str, dict[str, str]]:
    """What --value says, as field -> text -> value."""
    found: dict[str, dict[str, str]] = {}
    for text in texts:
        field, colon, rest = text.partition(":")
        cell, equals, value = rest.rpartition("=")
        if not (field.strip() and colon and equals):
            raise RelstoreError(
                f"--value {shown(text)} is not understood. "
                "Write --value FIELD:TEXT=VALUE, as in --value kind:PM01=failure."
            )
        if found.setdefault(field.strip(), {}).setdefault(cell.strip(), value) != value:
            raise RelstoreError(f"--value gives {shown(cell)} two meanings. Keep one.")
    return found


def _pairs(texts: Sequence[str]) -> list[tuple[str, str]]:
    return [(left.strip(), right.strip()) for left, _, right in (x.partition("=") for x in texts)]


def _without(table: Mapping[str, Any], names: Sequence[str]) -> dict[str, Any]:
    return {name: value for name, value in table.items() if key(name) not in map(key, names)}


def _quoted(value: Any) -> str:
    # JSON's strings, lists and booleans are TOML's, except that TOML escapes DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _quoted(name)


def _lines(table: Mapping[str, Any]) -> str:
    return "".join(f"{_key(name)} = {_quoted(value)}\n" for name, value in table.items())


def _said(source: str, error: Mapping[str, Any]) -> str:
    steps = list(error["loc"])
    in_rule = steps[0] == "rules" and len(steps) > 1
    where = [source, f"rule {steps[1] + 1}"] if in_rule else [source]
    name = ".".join(step for step in steps[2 * in_rule :] if isinstance(step, str))
    if error["type"] == "extra_forbidden":
        keys = list((Rule if in_rule else Profile).model_fields)
        hint = f" Did you mean {guess}?" if (guess := nearest(name, keys)) else ""
        said = f"there is no key {shown(name)}.{hint} The keys are: {', '.join(keys)}"
        return f"{', '.join(where)}: {said}."
    said = error["msg"].removeprefix("Value error, ")
    return f"{', '.join(filter(None, [*where, name]))}: {said[0].lower()}{said[1:]}."
