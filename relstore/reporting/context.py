"""What every section is built from."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from relstore.periods import Period
from relstore.reporting.formatting import Formatter
from relstore.reporting.limits import Limits
from relstore.store.database import Store
from relstore.store.runs.results import RunResults, TypeResults

_T = TypeVar("_T")


@dataclass(frozen=True)
class Context:
    run: RunResults
    limits: Limits
    show: Formatter
    simulated: bool
    store: Store | None = None
    period: Period | None = None  # it holds the run's as-of day
    equipment: str | None = None  # the tag, in a report on one unit
    shortened: bool = False  # `limits` are tighter than the definition's, to keep to its pages
    _read: dict[Hashable, Any] = field(default_factory=dict, repr=False, compare=False)

    def read(self, reader: Callable[..., _T], *arguments: Hashable) -> _T:
        """`reader(store, run_id, *arguments)`, once for all the sections that ask."""
        key = (reader, arguments)
        if key not in self._read:
            self._read[key] = reader(self.store, self.run.run_id, *arguments)
        return cast(_T, self._read[key])

    @property
    def types(self) -> list[TypeResults]:
        """The types that have any units."""
        return [kind for kind in self.run.types if kind.units]

    @property
    def detailed(self) -> list[TypeResults]:
        """The types that get tables and charts of their own."""
        known = [k for k in self.types if k.whole.counts.exposure or k.whole.model or k.system]
        return known[: self.limits.types]

    @property
    def observed(self) -> list[TypeResults]:
        """Those of them that have some usage, and not only data sheets."""
        return [kind for kind in self.detailed if kind.whole.counts.exposure]

    def most(self, kind: TypeResults, limit: int) -> int:
        """A type with under half the failures of the first gets half the room, in whole pairs."""
        minor = 2 * kind.whole.counts.failures < self.types[0].whole.counts.failures
        return min(limit, max(2, limit // 4 * 2)) if minor else limit

    @property
    def level(self) -> str:
        return self.show.level(self.run.confidence)
