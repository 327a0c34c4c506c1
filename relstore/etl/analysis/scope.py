"""The part of a store that a run for one report covers."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Self

from relstore.errors import RelstoreError
from relstore.etl.analysis.lines.transfers import Transfer
from relstore.spelling import listed
from relstore.store.outline import Group
from relstore.store.records import Unit
from relstore.store.vocabulary import name_key


@dataclass(frozen=True)
class Scope:
    """Names are in their stored spelling, and none means all."""

    fleets: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    transfer: Transfer | None = None  # in place of the current run's

    @classmethod
    def of(
        cls,
        groups: Sequence[Group],
        fleets: Iterable[str],
        types: Iterable[str],
        transfer: Transfer | None = None,
    ) -> Self:
        scope = cls(
            _spelt("fleet", fleets, (group.fleet_name for group in groups)),
            _spelt("type", types, (group.type_name for group in groups)),
            transfer,
        )
        if scope.fleets and not any(map(scope.holds, groups)):
            raise RelstoreError(
                f"The fleet {listed(scope.fleets)} has no unit of the type {listed(scope.types)}. "
                "Widen the report's scope."
            )
        return scope

    def holds(self, unit: Unit | Group) -> bool:
        in_fleets = not self.fleets or unit.fleet_name in self.fleets
        return in_fleets and (not self.types or unit.type_name in self.types)

    @property
    def stored(self) -> str | None:
        return None if self == WHOLE else json.dumps(asdict(self), ensure_ascii=False)


WHOLE = Scope()


def line_types(groups: Sequence[Group], scope: Scope = WHOLE) -> set[str]:
    """The types that are bunkering lines: those with operations.

    A type counted in hours is taken for one too if a report names it, or until the first operation.
    """
    operated = {group.type_name for group in groups if group.has_operations}
    in_hours = {group.type_name for group in groups if group.unit == "h"}
    return operated | (in_hours & set(scope.types) if operated else in_hours)


def _spelt(noun: str, names: Iterable[str], stored: Iterable[str | None]) -> tuple[str, ...]:
    known = {name_key(name): name for name in stored if name}
    found = set()
    for name in names:
        if name_key(name) not in known:
            there = f"Choose from: {listed(sorted(known.values()))}." if known else "There is none."
            raise RelstoreError(
                f"The report's scope names the {noun} {name!r}, which has no units. {there}"
            )
        found.add(known[name_key(name)])
    return tuple(sorted(found))
