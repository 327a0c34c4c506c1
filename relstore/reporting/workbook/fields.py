"""The columns that several sheets share, and the names of coded values."""

from relstore.language import mark
from relstore.reporting.workbook.layout import (
    Field,
    coded,
    day,
    money,
    sentence,
    share,
    usage,
    words,
)
from relstore.store.vocabulary import UNASSIGNED_LABEL

UNITS = {
    "km": mark("km"),
    "mi": mark("mi"),
    "h": mark("h"),
    "cycles": mark("cycles"),
    "d": mark("days"),
}
MODELS = {
    "exponential": mark("Exponential"),
    "weibull": mark("Weibull"),
    "lognormal": mark("Lognormal"),
    "loglogistic": mark("Log-logistic"),
    "gamma": mark("Gamma"),
    "normal": mark("Normal"),
    "series": mark("Subsystems in series"),
    "system": mark("System model"),
}
BASES = {
    "log": mark("The log"),
    "data_sheet": mark("The data sheet"),
    "both": mark("The log and the data sheet"),
    "model": mark("The model file"),
    "none": mark("No estimate"),
}
_UNASSIGNED = {UNASSIGNED_LABEL: UNASSIGNED_LABEL}

TYPE = words("equipment_type", mark("Equipment type"))
EQUIPMENT = words("equipment", mark("Unit"))
FLEET = words("fleet", mark("Fleet"))
SUBSYSTEM = coded("subsystem", mark("Subsystem"), _UNASSIGNED)
# Where a row with no subsystem is about the unit as a whole.
SUBJECT = coded("subsystem", mark("Subsystem"), {None: mark("(whole unit)"), **_UNASSIGNED})
UNIT = coded("unit", mark("Usage counted in"), UNITS)
CURRENCY = words("currency", mark("Currency"))
BASIS = coded("basis", mark("Rests on"), BASES)
REASON = sentence("reason", mark("Note"))

AGE = usage("age", mark("Age"))
SPAN = day("first_day", mark("First day")), day("last_day", mark("Last day"))
DAYS = Field("days", mark("Days ahead"))
UNIT_COUNT = Field("units", mark("Number of units"))
FAILURES = Field("failures", mark("Failures"))
UNCOUNTED = Field("uncounted_failures", mark("Failures outside the observation"))
EXPECTED = Field("expected_failures", mark("Failures expected at like ages"))
EXPOSURE = usage("exposure", mark("Usage observed"))
RATE = Field("failure_rate", mark("Failures for each unit of usage"))
MTBF = usage("mtbf", mark("MTBF"))
MTBF_BOUNDS = (
    usage("mtbf_lower", mark("MTBF, lower bound")),
    usage("mtbf_upper", mark("MTBF, upper bound")),
)
MTTF = usage("mttf", mark("Mean life (MTTF)"))
B10 = usage("b10", mark("1 in 10 fails by (B10)"))
DOWNTIME = Field("downtime_hours", mark("Downtime, h"))
UNKNOWN_DOWNTIMES = Field("unknown_downtimes", mark("Downtimes not recorded"))
OPEN_REPAIRS = Field("open_repairs", mark("Repairs not finished"))
AVAILABILITY = share("availability", mark("Availability"))
COST = money("cost", mark("Repair cost"))
LOWER = Field("lower", mark("Lower bound"))
UPPER = Field("upper", mark("Upper bound"))
SHARE_BOUNDS = share("lower", LOWER.heading), share("upper", UPPER.heading)
P_VALUE = Field("p_value", mark("p-value"))
