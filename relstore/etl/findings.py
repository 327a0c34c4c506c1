"""What an analysis run can find wrong with the records, or has to assume."""

import json
from dataclasses import dataclass, field
from typing import Any

from relstore.store.vocabulary import CALENDAR_UNIT


@dataclass(frozen=True)
class Kind:
    level: str
    title: str
    message: str  # of one finding; filled from its details
    advice: str  # what it does to the figures, and how to mend it


def _warning(title: str, message: str, advice: str) -> Kind:
    return Kind("warning", title, message, advice)


def _assumption(title: str, message: str, advice: str) -> Kind:
    return Kind("assumption", title, message, advice)


# In order of weight.
KINDS = {
    "no_usage": _warning(
        "Units with no known usage",
        "Too few meter values to tell how far it ran, so it is in no rate or fit.",
        "These units and their failures are left out of the rates. Enter their meter readings.",
    ),
    "model_unusable": _warning(
        "System models that cannot be solved",
        "{cause}",
        "The whole equipment has no P(t) or mean life. Attach a mended model, or detach it.",
    ),
    "silent": _warning(
        "Units gone silent",
        "Nothing recorded since {last}, for {days:,.0f} days; it used to have a record every "
        "{usual:,.0f} days or so.",
        "The silence is not counted as time survived. If a unit has left, enter the date it was "
        "retired; if its log is complete, enter the date its records run to.",
    ),
    "log_ended": _warning(
        "Logs that stop early",
        "The whole log of {group} stops on {last}, {days:,.0f} days before the as-of date.",
        "Observation ends where the log does. Load the newer records, or analyse as of that day.",
    ),
    "no_records": _warning(
        "Fleets with no records",
        "{group} has no records at all, yet counts as observed since {first}.",
        "That time counts as survived without a failure. If no log was kept then, enter the date "
        "that records begin.",
    ),
    "meter_implausible": _warning(
        "Implausible meter values",
        "{value:,.10g} {unit} on {day} does not fit the unit's other values.",
        "They are left out of the usage. Most are a slipped digit: correct or void them.",
    ),
    "meter_backwards": _warning(
        "Meters that run backwards",
        "{value:,.10g} {unit} on {day} would make the meter run backwards.",
        "These readings are left out of the usage. Correct them, or mark a new meter.",
    ),
    "meter_shift": _warning(
        "Meters that seem to have been replaced",
        "The meter goes from {before:,.10g} to {value:,.10g} {unit} on {day}, and runs on from "
        "there.",
        "The step is left out of the usage, as for a replaced meter. Mark the reading as a new "
        "meter's if that is what happened.",
    ),
    "outside_observation": _warning(
        "Failures outside the observed time",
        "Failures before or after the time for which its usage is known: {count:,}.",
        "They are listed, but count in no rate or fit. Check the unit's dates and first reading.",
    ),
    "duplicate": _warning(
        "Likely duplicates",
        "The record of {day} looks the same as {twin}.",
        "All are counted. If one event was entered twice, void the copy, or the failure rate "
        "comes out too high.",
    ),
    "long_open_repair": _warning(
        "Repairs long open",
        "The repair of {day} has been open for {days:,.0f} days.",
        "All of that time counts as downtime. Close the repair if it is finished.",
    ),
    "failure_at_age_zero": _warning(
        "Failures at age zero",
        "The failure of {day} shows no usage since the part was new, and is taken as within its "
        "first {resolution:,.3g} {unit}.",
        "They are counted as very early failures. Check that they are not second entries for "
        "one job.",
    ),
    "gap": _warning(
        "Long gaps in the log",
        "Nothing recorded for {days:,.0f} days after {day}.",
        "The gap counts as time survived. If records are missing, the MTBF comes out too high.",
    ),
    "data_sheet_dropped": _warning(
        "Data sheets that the log contradicts",
        "Failures in {exposure:,.0f} {unit}: {failures:,}, which is far too many for an MTBF of "
        "{mtbf:,.10g} {unit}.",
        "The figures rest on the log alone. Check the sheet's unit, and how the part is used.",
    ),
    "data_sheet_doubted": _warning(
        "Data sheets in doubt",
        "Failures in {exposure:,.0f} {unit}: {failures:,}, which is unlikely at an MTBF of "
        "{mtbf:,.10g} {unit}.",
        "The sheet still counts, so the mean life may be too hopeful. Watch the part.",
    ),
    "data_sheet_exceeded": _warning(
        "Data sheets that their own parts contradict",
        "The subsystems inside it fail more often than its data sheet allows.",
        "The parent's sheet is not used. Check it against those of its parts.",
    ),
    "not_in_model": _warning(
        "Failures that the system model leaves out",
        "Failures that are of no component of the model: {count:,}.",
        "They count in the MTBF, but not in the whole equipment's P(t) or mean life. If they "
        "stop the equipment, log them under a subsystem that the model uses.",
    ),
    "poor_fit": _warning(
        "Models that fit poorly",
        "Its failures depart from the best of the models by more than chance.",
        "Take its P(t) and mean life as rough. Two ways of failing may be mixed: if so, log them "
        "as two subsystems.",
    ),
    "meter_disagrees": _warning(
        "Events whose meter disagrees with the readings",
        "{value:,.10g} {unit} on {day} is {off:,.10g} {unit} outside the readings around that day.",
        "The event's own value is used. Check its date and its meter value.",
    ),
    "meter_unused": _warning(
        "Meter values that are not used",
        "Meter values are recorded, but these units are counted in calendar days.",
        "To count usage by the meter, give the equipment a unit: km, mi, h or cycles.",
    ),
    "unknown_downtime": _assumption(
        "Downtime not known",
        "Jobs with no time of restoration: {count:,} of {total:,}.",
        "Their downtime is unknown, not zero: availability is missing or an upper limit. Record "
        "when each unit returns to service.",
    ),
    "usage_extrapolated": _assumption(
        "Usage estimated past the last reading",
        "Events after the last meter value of {day}, placed at the recent {rate:,.4g} {unit} a "
        "day: {count:,}.",
        "Their ages are estimates. Enter a newer reading.",
    ),
    "readings_stale": _assumption(
        "No recent meter value",
        "Its last meter value is from {day}, {days:,.0f} days before its observation ends.",
        "Usage since then is not counted. Enter a newer reading.",
    ),
    "meter_replaced": _assumption(
        "Replaced meters",
        "The meter fitted by {day} continues from {usage:,.10g} {unit}.",
        "Any usage between the old meter's last value and the new one's first is not counted.",
    ),
    "usage_before_meter": _assumption(
        "Usage before a new meter not known",
        "Its first value is a new meter's, so its usage since new is not known.",
        "It counts in the MTBF from then on, but not in the test for wear. Enter the old meter's "
        "last value.",
    ),
    "used_when_acquired": _assumption(
        "Units that entered service used",
        "The meter cannot have started from zero on {day}, so usage is observed from its first "
        "value.",
        "Enter the reading on the day the unit entered service.",
    ),
    "start_at_first_record": _assumption(
        "Observation starts at the unit's first record",
        "No date says when its records begin, so observation starts on {day}.",
        "A unit's first failure then counts in no rate, and a unit that never failed is "
        "not seen. Enter the dates that units entered service and that their records begin.",
    ),
    "start_at_fleet_record": _assumption(
        "Observation starts at the fleet's first record",
        "In service since {in_service}, but its fleet's records begin on {day}.",
        "The years before the log are not counted as survived. Enter the date that records begin "
        "if it is another.",
    ),
    "start_at_in_service": _assumption(
        "Records taken as complete since entry into service",
        "Units taken as observed from the day they entered service: {count:,}.",
        "If the log began later, enter the date that records begin.",
    ),
    "start_usage_interpolated": _assumption(
        "Usage at the start estimated",
        "No reading on {day}, when observation starts; {usage:,.0f} {unit} is interpolated.",
        "Enter the reading of that day, if it is known.",
    ),
    "age_from_first_record": _assumption(
        "Ages counted from the start of the log",
        "Units whose true age is unknown, counted from the start of their records: {count:,}.",
        "The MTBF does not depend on this, but P(t) and any trend with age do. Enter the dates "
        "that units entered service.",
    ),
    "unknown_part_age": _assumption(
        "Parts of unknown age",
        "Units on which this part's age is unknown until its first replacement: {count:,}.",
        "That time counts in the MTBF, but not in the test for wear. Mark units that still had "
        "their original parts when records began.",
    ),
    "replacement_unassigned": _assumption(
        "Replacements that name no subsystem",
        "Replacements that name no subsystem, and so renew nothing: {count:,}.",
        "Name the subsystem, so that its age starts again.",
    ),
    "never_failed": _assumption(
        "Subsystems that have never failed",
        "It has no counted failure and no data-sheet MTBF, so the equipment's P(t) leaves it out.",
        "They widen the lower bound of P(t). Enter a data-sheet MTBF to include them.",
    ),
    "data_sheet": _assumption(
        "Figures that rest on a data sheet",
        "Its data-sheet MTBF of {mtbf:,.10g} {unit} weighs as much as one failure in the log.",
        "The log takes over as it grows.",
    ),
    "wear_hinted": _assumption(
        "Hints of wear",
        "A Weibull shape of {shape:.1f} fits too, by which 1 in 10 would fail by {b10:,.10g} "
        "{unit}.",
        "The evidence is too weak to drop the constant rate. If the wear is real, old parts fail "
        "sooner than the figures say.",
    ),
    "early_life_unseen": _assumption(
        "Early life not observed",
        "Nothing younger than {age:,.0f} {unit} was observed.",
        "Their P(t), B10 and mean life from new rest on the model alone. The MTBF does not.",
    ),
    "mttf_extrapolated": _assumption(
        "Mean lives far past any age observed",
        "Its mean life is over twice the oldest age observed, {age:,.0f} {unit}.",
        "Wear that sets in later would shorten it. Rely on P(t) within the ages observed.",
    ),
    "model_caution": _assumption(
        "Limits of the system model's solution",
        "{cause}",
        "This concerns the whole equipment's P(t) and mean life.",
    ),
    "pace_assumed": _assumption(
        "Forecasts at an assumed pace",
        "Units in service with under four weeks of meter values: {count:,}.",
        "They are forecast at the mean pace of the others. Enter their meter readings.",
    ),
    "units_converted": _assumption(
        "Kilometres and miles mixed",
        "Units whose usage is converted to {unit}: {count:,}.",
        "The type's figures are all in one unit.",
    ),
    "mixed_currencies": _assumption(
        "Costs in several currencies",
        "Its fleets use {currencies}, so their costs are not added up.",
        "Each fleet's own costs are given.",
    ),
}


_SIZES = ("off", "days", "count")


def _unit_in_words(details: dict[str, Any]) -> dict[str, str]:
    if details.get("unit") != CALENDAR_UNIT:
        return {}
    return {"unit": "day" if details.get("resolution") == 1 else "days"}


@dataclass
class Findings:
    """Gathers one equipment type's findings as rows of the `findings` table."""

    type_id: int
    rows: list[dict[str, Any]] = field(default_factory=list)

    def worst_first(self) -> list[dict[str, Any]]:
        """A report shows the first few of each kind."""

        def size(row: dict[str, Any]) -> float:
            details = json.loads(row["details"])
            return float(next((details[key] for key in _SIZES if key in details), 0))

        return sorted(self.rows, key=size, reverse=True)

    def add(
        self,
        code: str,
        *,
        equipment_id: int | None = None,
        subsystem_id: int | None = None,
        record: str | None = None,
        **details: Any,
    ) -> None:
        kind = KINDS[code]
        self.rows.append(
            {
                "code": code,
                "level": kind.level,
                "type_id": self.type_id,
                "equipment_id": equipment_id,
                "subsystem_id": subsystem_id,
                "record": record,
                "message": kind.message.format(**{**details, **_unit_in_words(details)}),
                "details": json.dumps(details, default=str, ensure_ascii=False),
            }
        )
