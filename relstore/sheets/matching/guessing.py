"""Matching headings to fields by their other names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relstore.errors import RelstoreError
from relstore.measures import unscaled
from relstore.sheets.fields import Field
from relstore.sheets.options import Request
from relstore.sheets.synonyms import names_for
from relstore.sheets.synonyms.logs import BARE_TIME, DATES_AND_TIMES, TIME_FIELDS
from relstore.sheets.synonyms.notation import Names, keys_of
from relstore.sheets.values.quantities import under_heading, unit_in_heading
from relstore.sheets.values.unit_words import CURRENCIES
from relstore.sheets.values.words import understood
from relstore.spelling import fold, loose_key

_NO_NAMES = Names()
# A remark on how cells are filled in: (dd.mm.yyyy), (hh:mm), (yes/no).
_REMARK = re.compile(
    r"\((?:[dmyhsдмргчхвс]{1,4}(?:[-./: ][dmyhsдмргчхвс]{2,4}){1,5}|yes/no|y/n|так/ні|да/нет)\)$"
)
_DATE_WORD = re.compile("date|дата")
_TIME_WORD = re.compile("time|час|время")
_LASTS = re.compile("(?:repair|work|job|service|maintenance) ?date|дата (?:ремонт|роб|раб)")


@dataclass(slots=True)
class Guesses:
    columns: dict[str, int] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)  # columns that fit as well


def heading_key(heading: str) -> str:
    return loose_key(heading).rstrip(":*?")  # forms mark their headings so


def guess_columns(headings: Sequence[str], request: Request, named: Mapping[str, int]) -> Guesses:
    """Columns for the fields that neither an option nor their own name supplies.

    As a last resort, a required field may take a column of `named` that no --map gave.
    """
    names, guesses = names_for(request.fields), Guesses()
    if not names:
        return guesses
    open_fields = [f for f in request.fields if f.name not in {*named, *request.sets}]
    taken = dict(named)

    def take(wanted: Field, fitting: Sequence[int]) -> bool:
        fitting = [at for at in fitting if not _filtered_out(wanted, headings[at], request)]
        if fitting:
            first = taken[wanted.name] = guesses.columns[wanted.name] = fitting[0]
            same = heading_key(headings[first])
            if rivals := [at for at in fitting if heading_key(headings[at]) != same]:
                guesses.rivals[wanted.name] = rivals
        return bool(fitting)

    def free() -> list[int]:
        return [at for at, heading in enumerate(headings) if heading and at not in taken.values()]

    plain = [_plain(heading) for heading in headings]
    bare = [_without_unit(heading) for heading in headings]
    whole = set(map(heading_key, names)).union(
        *(keys_of(rank) for each in names.values() for rank in each.ranks)
    )

    def called(wanted: Field, keys: frozenset[str], among: Sequence[int]) -> list[int]:
        # "Service interval (days)" is a name of its own, and not "Service interval" with a unit.
        return [
            at
            for at in among
            if plain[at] in keys
            or (bare[at] in keys and plain[at] not in whole and _counts(wanted, headings[at]))
        ]

    for wanted in open_fields:
        if wanted.name not in TIME_FIELDS.values():
            its = names.get(wanted.name, _NO_NAMES)
            ranks = map(keys_of, (wanted.name, *its.ranks))
            if not any(take(wanted, called(wanted, keys, free())) for keys in ranks):
                take(wanted, called(wanted, keys_of(its.measured), [i for i in free() if bare[i]]))

    kept = {f.name for f in request.fields if f.required} | request.maps.keys()
    for wanted in open_fields:
        if wanted.required and wanted.name not in taken:
            held = {at for name, at in taken.items() if name in kept}
            among = [at for at in range(len(headings)) if at not in held]
            keys = keys_of(names.get(wanted.name, _NO_NAMES).last)
            if take(wanted, called(wanted, keys, among)):
                for name in [n for n in taken if n not in kept and taken[n] == taken[wanted.name]]:
                    del taken[name]
                    guesses.columns.pop(name, None)
                    guesses.rivals.pop(name, None)

    by_name = {wanted.name: wanted for wanted in open_fields}
    for date, time in TIME_FIELDS.items():
        if date in taken and time in by_name:
            own = keys_of(names.get(time, _NO_NAMES).ranks[0]) if time in names else frozenset()
            for keys in (_times_of(headings[taken[date]]), own):
                if take(by_name[time], [at for at in free() if plain[at] in keys]):
                    break
            else:
                # A bare "Time" belongs to the date on its left, unless that has a time already.
                at, timed = taken[date] + 1, _TIME_WORD.search(fold(headings[taken[date]]))
                if at in free() and plain[at] in keys_of(BARE_TIME) and not timed:
                    take(by_name[time], [at])
    return guesses


def suggestions(name: str, request: Request, headings: Sequence[str]) -> list[str]:
    """The headings that may be a field's, but that are too doubtful to be taken."""
    keys = keys_of(names_for(request.fields).get(name, _NO_NAMES).maybe)
    return [h for h in headings if _plain(h) in keys or _without_unit(h) in keys]


def _plain(heading: str) -> str:
    return heading_key(_REMARK.sub("", fold(heading)))


def _without_unit(heading: str) -> str | None:
    name, unit = unit_in_heading(heading)
    return heading_key(name) if unit else None


def _counts(wanted: Field, heading: str) -> bool:
    """Whether the heading's unit is one for the field: litres are no quantity in tonnes."""
    if wanted.kind == "money" or wanted.name == "cost":
        return unscaled(unit_in_heading(heading)[1] or "")[1] in {"", *CURRENCIES}
    try:
        under_heading(wanted, heading, [1.0])
    except RelstoreError:
        return False
    return bool(wanted.measure)


def _times_of(date: str) -> frozenset[str]:
    """What the time that goes with a date is called. "Repair time" is a duration, though."""
    for dates, times in DATES_AND_TIMES:
        if _plain(date) in keys_of(dates):
            return keys_of(times)
    folded = fold(date)
    if _LASTS.search(folded) or _plain(date) in keys_of("date, дата"):
        return frozenset()
    keys = {_plain(_DATE_WORD.sub(word, folded)) for word in ("time", "час", "время")}
    return frozenset(keys | {_plain(date) + "time"})


def _filtered_out(wanted: Field, heading: str, request: Request) -> bool:
    """With --where "Order type=PM01", the column picks rows, and its codes need no meaning."""
    asked = [value for name, value in request.wheres if heading_key(name) == heading_key(heading)]
    coded = wanted.kind == "choice" and wanted.name not in request.values
    return coded and bool(asked) and not understood(asked, wanted.choices)
