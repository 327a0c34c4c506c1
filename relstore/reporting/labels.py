"""The names of coded values that sections, workbooks and web pages share. Show them with `tr`."""

from relstore.language import mark
from relstore.store.vocabulary import UNKNOWN_CAUSE

RECORD_KINDS = {
    "failure": mark("Failure"),
    "preventive": mark("Planned work"),
    "inspection": mark("Inspection"),
    "operation": mark("Operation"),
}
# Of a repair, or of an operation.
RESULTS = {
    "replace": mark("replaced"),
    "repair": mark("repaired"),
    "completed": mark("completed"),
    "aborted": mark("aborted"),
    "cancelled": mark("cancelled"),
}
CAUSE_GROUPS = {
    "equipment": mark("Equipment"),
    "human": mark("Human error"),
    "fuel_quality": mark("Fuel quality"),
    "incompatible": mark("Equipment does not suit the ship"),
    "no_fuel": mark("No fuel"),
    "weather": mark("Weather"),
    "other": mark("Other"),
    UNKNOWN_CAUSE: mark("Cause not recorded"),
}
WEAR = {
    "wears_out": mark("Wears out"),
    "random": mark("Fails at random"),
    "early": mark("Fails early"),
    "too_few": mark("Too few failures to tell"),
}
# What a life rests on.
SOURCES = {
    "log": mark("the log"),
    "data_sheet": mark("data sheet"),
    "both": mark("log and data sheet"),
    "model": mark("the model file"),
}
DUE_REASONS = {
    "calendar": mark("Service, by the calendar"),
    "usage": mark("Service, by usage"),
    "overhaul": mark("Overhaul"),
    "replacement": mark("Replacement age"),
    "condition": mark("Condition"),
}
