"""Each section is a module here and a partial of the same name in `templates/report/sections`."""

from typing import Protocol

from relstore.reporting.context import Context
from relstore.reporting.sections import (
    ageing,
    bunkering_methods,
    bunkering_summary,
    changes,
    data_sheets,
    demand,
    forecasts,
    indicators,
    line,
    maintenance,
    methods,
    operations,
    pareto,
    probability,
    quality,
    renewals,
    spares,
    spares_methods,
    summary,
    system,
    transfers,
    trend,
    unit_history,
    unit_methods,
    unit_subsystems,
    unit_summary,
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
    "changes": changes,
    "bunkering_summary": bunkering_summary,
    "transfers": transfers,
    "line": line,
    "renewals": renewals,
    "data_sheets": data_sheets,
    "operations": operations,
    "bunkering_methods": bunkering_methods,
    "unit_summary": unit_summary,
    "unit_subsystems": unit_subsystems,
    "unit_history": unit_history,
    "unit_methods": unit_methods,
}
