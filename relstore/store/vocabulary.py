"""The coded values of the store, after ISO 14224, and the rule by which names match."""

from relstore.language import mark
from relstore.spelling import fold

UNITS = ("km", "mi", "h", "cycles", "d")
CALENDAR_UNIT = "d"
KM_PER_UNIT = {"km": 1.0, "mi": 1.609344}
KINDS = ("failure", "preventive")
ACTIONS = ("replace", "repair")
SEVERITIES = ("critical", "degraded", "incipient")
CAUSE_GROUPS = (
    "equipment",
    "human",
    "fuel_quality",
    "incompatible",
    "no_fuel",
    "weather",
    "other",
)
UNKNOWN_CAUSE = "unknown"
OUTCOMES = ("completed", "aborted", "cancelled")

# What a result describes. `unassigned` is the failures that name no subsystem.
SCOPES = ("equipment", "subsystem", "unassigned")
UNASSIGNED_LABEL = mark("(no subsystem)")
WEAR_VERDICTS = ("wears_out", "random", "early", "too_few")
TRENDS = ("worsening", "improving", "none", "too_few")
FINDING_LEVELS = ("warning", "assumption")


# The `key` under which a tag, a name or a ref is stored.
name_key = fold
