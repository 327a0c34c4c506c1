"""TOML text as tables that know their place, and hand out values of a checked type."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from relstore.systems.readers import limits
from relstore.systems.readers.messages import Place, closest, listed, nearest, shown
from relstore.systems.readers.values import check_count, checked_name, finite

_BARE_KEY = re.compile(r"[\w-]{1,80}")
_POSITION = re.compile(r"(.*) \(at (line (\d+), column \d+|end of document)\)", re.DOTALL)
# A string that is never closed matches to its end, which keeps the search linear.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#[^\n]*""",
    re.DOTALL,
)
_INVISIBLE = re.compile(r"[^\S \t]|[\u200b-\u200f\u2060\ufeff]")
_DEFINITION = re.compile(r"^\[(?:components|blocks|gates)\.[\w-]*+\]", re.MULTILINE)
_LONG_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{limits.NESTING}}}")


@dataclass(frozen=True)
class Table:
    entries: Mapping[str, object]
    place: Place
    parameters: Mapping[str, float]

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def at(self, key: str) -> Place:
        step = key if _BARE_KEY.fullmatch(key) else shown(key)
        source, within = self.place
        return Place(source, f"{within}.{step}" if within else step)

    def allow(self, keys: Collection[str]) -> None:
        unknown = [key for key in self.entries if key not in keys]
        for key in unknown:
            mend = nearest(key, keys)
            if self.place.within and key in ("name", "unit", "top"):
                mend = "The model's name, unit and top go above the first [table]."
            raise self.place.error(f"The key {shown(key)} is unknown here. {mend}")

    def one_of(self, keys: Sequence[str]) -> str:
        given = [key for key in keys if key in self]
        if not given:
            self.allow([*keys, *(key for key in self.entries if not closest(key, keys))])
        if len(given) != 1:
            found = f"This has {listed(given, ' and ')}" if given else "A key is missing"
            raise self.place.error(f"{found}. Give exactly one of {listed(keys)}.")
        return given[0]

    def value(self, key: str) -> object:
        if key not in self:
            raise self.place.error(f"The key {key!r} is missing. Add it.")
        return self.entries[key]

    def table(self, key: str, example: str) -> "Table":
        value = self.value(key)
        if not isinstance(value, dict):
            raise self.at(key).error(f"This is {described(value)}. Give a table, as in {example}.")
        return replace(self, entries=value, place=self.at(key))

    def named_tables(self, key: str) -> Iterator[tuple[str, "Table"]]:
        if key in self:
            example = f"[{key}.NAME]"
            section = self.table(key, example)
            for name in section.entries:
                yield checked_name(name, section.place), section.table(name, example)

    def text(self, key: str) -> str:
        return as_name(self.value(key), self.at(key))

    def choice(self, key: str, known: Collection[str]) -> str:
        word = self.text(key)
        if word.lower() not in known:
            raise self.at(key).error(f"There is no {key} {shown(word)}. {nearest(word, known)}")
        return word.lower()

    def names(self, key: str) -> list[str]:
        value, place = self.value(key), self.at(key)
        if not isinstance(value, list):
            raise place.error(f'This is {described(value)}. Give a list, as in ["a", "b"].')
        return [as_name(each, place) for each in value]

    def number(self, key: str) -> float:
        """A number, or the value of the parameter that stands in its place."""
        value = self.value(key)
        if not isinstance(value, str):
            return as_number(value, self.at(key))
        if value not in self.parameters:
            mend = "Write a number without quotes, or define the name under [parameters]."
            raise self.at(key).error(
                f"There is no parameter {shown(value)}. {nearest(value, self.parameters, mend)}"
            )
        return self.parameters[value]


def described(value: object) -> str:
    if isinstance(value, str):
        return f"the text {shown(value)}"
    if isinstance(value, bool):
        return str(value).lower()
    kinds = {list: "a list", dict: "a table", int: "a number", float: "a number"}
    return kinds.get(type(value), "a date or time")


def as_name(value: object, place: Place) -> str:
    if not isinstance(value, str):
        raise place.error(f"There is {described(value)} in place of a name. Give text in quotes.")
    return checked_name(value, place)


def as_number(value: object, place: Place) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise place.error(f"This is {described(value)}. Give a number, without quotes.")
    try:
        return finite(float(value), place)
    except OverflowError as error:
        raise place.error("The number is too large. Give one below 1e308.") from error


def load(text: str, source: str) -> Table:
    bare = _STRING_OR_COMMENT.sub("", text)
    # Counted before parsing as well, which takes seconds for a file so large.
    check_count(len(_DEFINITION.findall(bare)), Place(source))
    _check_nesting(bare, source)
    try:
        return Table(tomllib.loads(text), Place(source), {})
    except ValueError as error:
        found = _POSITION.fullmatch(str(error))
        cause, where, line = found.groups() if found else (str(error), "", None)
        written = text.split("\n")[int(line) - 1].strip(" \t") if line else ""
        if "twice" in cause or "overwrite" in cause or "Duplicate" in cause:
            problem, mend = "A name or key is defined twice", "Rename or remove one."
        elif written.startswith("```"):
            problem, mend = "A Markdown fence is not TOML", "Remove the lines that begin with ```."
        elif hidden := _INVISIBLE.search(_STRING_OR_COMMENT.sub("", written)):
            problem = f"There is an invisible character, U+{ord(hidden[0]):04X}"
            mend = "Type the line again with ordinary spaces."
        else:
            problem = f"This is not valid TOML ({cause[:100]})"
            mend = (
                'Put text, and names with spaces or non-English letters, in "straight quotes"; '
                "write numbers like 0.5 or 2e-4; close every bracket."
            )
        quoted = f": {shown(written)}" if written else ""
        raise Place(source, where).error(f"{problem}{quoted}. {mend}") from error


def _check_nesting(bare: str, source: str) -> None:
    """tomllib recurses into brackets, and takes quadratic time over the parts of a key."""
    depth = 0
    for bracket in re.finditer(r"[][{}]", bare):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > limits.NESTING:
            break
    if depth > limits.NESTING or _LONG_KEY.search(bare):
        raise Place(source).error(
            f"Brackets or dotted keys are nested over the limit of {limits.NESTING} levels. "
            "Give each block or gate a table of its own."
        )
