"""How much a report shows, and what gives way when it is too long."""

from collections.abc import Iterator
from typing import Self

from pydantic import BaseModel, ConfigDict, PositiveInt

_ACTIONS = frozenset({"jobs", "parts"})


class Limits(BaseModel):
    """How many rows or charts a report shows before it cuts a list to the worst."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    pages: PositiveInt | None = None  # of the PDF
    types: PositiveInt = 5
    listed_types: PositiveInt = 40
    subsystems: PositiveInt = 25
    fleets: PositiveInt = 12
    bars: PositiveInt = 10
    curves: PositiveInt = 8
    components: PositiveInt = 12
    diagram_pages: PositiveInt = 4
    plots: PositiveInt = 6
    trends: PositiveInt = 4
    units: PositiveInt = 10
    examples: PositiveInt = 3
    plans: PositiveInt = 10
    backtests: PositiveInt = 8
    jobs: PositiveInt = 15
    parts: PositiveInt = 15
    changes: PositiveInt = 8
    lines: PositiveInt = 12
    records: PositiveInt = 40

    def ever_tighter(self) -> Iterator[Self]:
        """Fewer rows and charts, then fewer types, and only then less of what there is to do."""
        limits = self._less(sparing=_ACTIONS | {"types"})
        if limits != self:
            yield limits
        while limits.types > 1:
            yield (limits := limits.model_copy(update={"types": (limits.types + 1) // 2}))
        while (less := limits._less()) != limits:
            yield (limits := less)

    def _less(self, sparing: frozenset[str] = frozenset()) -> Self:
        counts = self.model_dump(exclude={"pages", *sparing})
        return self.model_copy(update={name: max(1, 2 * n // 3) for name, n in counts.items()})
