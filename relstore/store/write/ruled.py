"""Events whose subsystem or action came from keyword rules, and so is only a guess."""

from collections import defaultdict
from collections.abc import Mapping, Set
from functools import cached_property

from relstore.store.write.events import Events
from relstore.store.write.fingerprints import joint
from relstore.store.write.reloading import EarlierLoads
from relstore.store.write.rows import Columns, Record, Rows

_COLUMNS = {"subsystem": "subsystem_id", "action": "action"}


def ruled_events(guessed: Mapping[str, Set[int]]) -> type[Events]:
    """`guessed` has, for each field, the rows in which the file itself says nothing of it.

    A guess fills a blank, and replaces what the same file gave before. It yields to any other
    stored value. Otherwise an overlapping export, read with better rules, would contradict the
    stored jobs and add them again.
    """

    class Ruled(Events):
        def resolve(self, given: Columns, rows: Rows) -> Rows:
            rows = super().resolve(given, rows)
            self._rows, self._prints = rows, list(rows.prints)
            self._guesses = defaultdict(list)
            for place, index in enumerate(rows.at):
                for field, indices in guessed.items():
                    if index in indices:
                        self._guesses[_mark(rows.record(place), _COLUMNS[field])].append(place)
            return rows

        @cached_property
        def _own_writes(self) -> list[int]:
            return EarlierLoads(self).writes

        def reconcile(self, stored: Record, given: Record) -> None:
            super().reconcile(stored, given)
            if stored["write_id"] in self._own_writes or not _same_job(stored, given):
                return
            for column in _COLUMNS.values():
                places = self._guesses.get(_mark(given, column))
                if places and stored[column] not in (None, given.get(column)):
                    given[column] = stored[column]
                    # This form of the row was not taken, so it must not count as seen.
                    for place in places:
                        self._rows.prints[place] = joint([self._prints[place], 0])

    return Ruled


def _mark(row: Record, column: str) -> tuple[object, ...]:
    """What tells a row from the others, once its place in the file is no longer known."""
    return column, *map(row.get, ("equipment_id", "occurred_at", "ref_key", "description", column))


def _same_job(stored: Record, given: Record) -> bool:
    return any(given.get(x) and given[x] == stored[x] for x in ("ref_key", "description"))
