"""Each section is a module here and a partial of the same name in `templates/report/sections`."""

from typing import Protocol

from relstore.reporting.context import Context
from relstore.reporting.sections import (
    ageing,
    demand,
    forecasts,
    indicators,
    maintenance,
    methods,
    pareto,
    probability,
    quality,
    spares,
    spares_methods,
    summary,
    system,
    trend,
    units,
)


class Section(Protocol):
    TITLE: str

    def build(self, context: Context) -> object:
        """What the partial gets as `content`. If it is empty, the section is left out."""


SECTIONS: dict[str, Section] = {
    "summary": summary,
    "forecasts": forecasts,
    "maintenance": maintenance,
    "spares": spares,
    "demand": demand,
    "indicators": indicators,
    "pareto": pareto,
    "system": system,
    "ageing": ageing,
    "probability": probability,
    "trend": trend,
    "units": units,
    "quality": quality,
    "methods": methods,
    "spares_methods": spares_methods,
}
