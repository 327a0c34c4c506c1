"""Which sheets stand behind each section of a report."""

from relstore.reporting.workbook import bunkering, lines, lives, past, plans
from relstore.reporting.workbook.layout import Listing

LISTINGS: dict[str, tuple[Listing, ...]] = {
    "summary": (past.INDICATORS,),
    "changes": (past.CHANGES, past.OPERATION_CHANGES),
    "forecasts": (plans.FORECASTS, plans.UNIT_RISKS, plans.SUBSYSTEM_RISKS, plans.TRACK_RECORD),
    "maintenance": (plans.DUE, plans.REPLACEMENTS),
    "spares": (plans.SPARES,),
    "demand": (plans.SPARES,),
    "indicators": (past.INDICATORS, past.FLEETS, past.REPAIR_TIMES),
    "pareto": (past.INDICATORS,),
    "system": (lives.SYSTEMS, lives.COMPONENTS, lives.CAUSES),
    "ageing": (lives.LIVES, lives.FITS, lives.CURVES),
    "probability": (lives.PLOTS,),
    "trend": (past.TRENDS, past.CUMULATIVE),
    "units": (past.UNITS,),
    "quality": (past.FINDINGS,),
    "bunkering_summary": (lines.TRANSFERS,),
    "transfers": (lines.TRANSFERS,),
    "line": (lines.LINES, lines.ELEMENTS, lines.CURVES),
    "renewals": (lines.RENEWALS, lines.FAILED),
    "data_sheets": (lines.DATA_SHEETS,),
    "operations": (bunkering.OPERATIONS, bunkering.CAUSES),
    "unit_summary": (past.UNITS, plans.UNIT_RISKS, plans.DUE),
    "unit_subsystems": (plans.SUBSYSTEM_RISKS, plans.DUE),
}
