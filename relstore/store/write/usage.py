"""Bringing numbers that name a unit to the unit in which equipment counts its usage."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from relstore.columns import values_in
from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import Measured, converted, unscaled
from relstore.phrases import Phrase
from relstore.store.vocabulary import CALENDAR_UNIT, UNITS
from relstore.store.write.draft import Draft
from relstore.store.write.rows import Columns

_CALENDAR = ("d", "weeks", "months", "years")
_SAID = {CALENDAR_UNIT: "calendar days", "h": "running hours"}


def names_units(values: Sequence[Any]) -> bool:
    return Measured in set(map(type, values_in(values)))


def convert_meters(
    draft: Draft, given: Columns, field: str, equipment: Sequence[Any], at: Sequence[int]
) -> None:
    """Bring a column to the unit of each row's equipment."""
    if not names_units(given.get(field, ())):
        return
    records = draft.catalog.equipment.records
    units = [key and records[key]["unit"] for key in equipment]
    # Equipment that counts days makes no use of a meter, so one of any kind does no harm.
    for place, (unit, value) in enumerate(zip(units, given[field], strict=True)):
        if unit == CALENDAR_UNIT and type(value) is Measured and _own(value.unit) != unit:
            units[place] = _own(value.unit) or unit
            if units[place] != unit:
                cause = Reworded(
                    f"in {units[place]}, but the equipment counts calendar days",
                    mark("this unit's usage is counted in calendar days"),
                )
                mend = Reworded(
                    f"the number was kept; to use it, give the equipment the unit {units[place]}",
                    mark("the number will be stored, but not used"),
                )
                draft.warn(at[place], field, cause, mend)
    given[field] = _convert(draft, field, given[field], units, at, "equipment")


def convert_lives(
    draft: Draft, given: Columns, fields: Sequence[str], types: Sequence[Any], at: Sequence[int]
) -> None:
    """Bring columns to the unit of each row's type: the commonest among its equipment."""
    fields = [field for field in fields if names_units(given.get(field, ()))]
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for record in draft.catalog.equipment.records.values() if fields else ():
        counts[record["type_id"]][record["unit"]] += 1
    units = {key: count.most_common(1)[0][0] for key, count in counts.items()}
    for field in fields:
        for index, key, value in zip(at, types, given[field], strict=True):
            if key and key not in units and type(value) is Measured:
                units[key] = _own(value.unit) or CALENDAR_UNIT
                cause = Reworded(
                    f"the type has no equipment yet, so its lives were stored in {units[key]}",
                    mark("this type has no equipment yet"),
                )
                mend = Reworded(
                    f"give its equipment the unit {units[key]}, or import this file again after",
                    Phrase(mark("when you add some, count its usage in {unit}"), unit=units[key]),
                )
                draft.warn(index, field, cause, mend)
        wanted = list(map(units.get, types))
        given[field] = _convert(draft, field, given[field], wanted, at, "type")


def unit_of_meter(value: Any) -> str | None:
    """The unit of usage in which a meter's value was written, if any."""
    return _own(value.unit) if type(value) is Measured else None


@cache
def _own(unit: str) -> str | None:
    """The unit of usage that is nearest to the one written."""
    base = unscaled(unit)[1]
    if base in _CALENDAR:
        return CALENDAR_UNIT
    return base if base in UNITS else "h" if base in ("s", "min") else None


def _convert(
    draft: Draft,
    field: str,
    values: Sequence[Any],
    units: Sequence[Any],
    at: Sequence[int],
    owner: str,
) -> Sequence[Any]:
    found = []
    for index, value, unit in zip(at, values, units, strict=True):
        if type(value) is not Measured or unit is None:
            found.append(None if value is None else float(value))
            continue
        # A day on the calendar is no fixed number of running hours.
        alike = (_own(value.unit) == CALENDAR_UNIT) == (unit == CALENDAR_UNIT)
        found.append(converted(value, value.unit, unit) if alike else None)
        if found[-1] is None:
            cause = Reworded(
                f"in {value.unit}, but the {owner} counts {_SAID.get(unit, unit)}",
                mark("this unit of measure does not suit here"),
            )
            plain = Phrase(mark("give it in {unit}"), unit=unit)
            mend = Reworded(f"give it in {unit}, or correct the equipment's unit", plain)
            draft.fault(index, field, cause, mend)
    return found
