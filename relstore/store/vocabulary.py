"""The coded values of the store, after ISO 14224, and the rule by which names match."""

import unicodedata

from relstore.language import mark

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


def name_key(name: str) -> str:
    """Tags and names match whatever their case and spacing, in any alphabet."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
