"""Findings about the log, the meters and the fits, in order of weight."""

from relstore.etl.findings.kind import assumption, warning
from relstore.language import mark

RECORD_KINDS = {
    "no_usage": warning(
        mark("Units with no known usage"),
        mark("Too few meter values to tell how far it ran, so it is in no rate or fit."),
        mark(
            "These units and their failures are left out of the rates. Enter their meter readings."
        ),
    ),
    "model_unusable": warning(
        mark("System models that cannot be solved"),
        mark("The model cannot be used. {cause}"),
        mark("The whole equipment has no P(t) or mean life. Attach a mended model, or detach it."),
    ),
    "silent": warning(
        mark("Units gone silent"),
        mark(
            "Nothing recorded since {last}, for {days:,.0f} days; it used to have a record every "
            "{usual:,.0f} days or so."
        ),
        mark(
            "The silence is not counted as time survived. If a unit has left, enter the date it "
            "was retired; if its log is complete, enter the date its records run to."
        ),
    ),
    "log_ended": warning(
        mark("Logs that stop early"),
        mark("The whole log of {group} stops on {last}, {days:,.0f} days before the as-of date."),
        mark(
            "Observation ends where the log does. Load the newer records, or analyse as of that "
            "day."
        ),
    ),
    "no_records": warning(
        mark("Fleets with no records"),
        mark("{group} has no records at all, yet counts as observed since {first}."),
        mark(
            "That time counts as survived without a failure. If no log was kept then, enter the "
            "date that records begin."
        ),
    ),
    "meter_implausible": warning(
        mark("Implausible meter values"),
        mark("{value:,.10g} {unit} on {day} does not fit the unit's other values."),
        mark("They are left out of the usage. Most are a slipped digit: correct or void them."),
    ),
    "meter_backwards": warning(
        mark("Meters that run backwards"),
        mark("{value:,.10g} {unit} on {day} would make the meter run backwards."),
        mark("These readings are left out of the usage. Correct them, or mark a new meter."),
    ),
    "meter_shift": warning(
        mark("Meters that seem to have been replaced"),
        mark(
            "The meter goes from {before:,.10g} to {value:,.10g} {unit} on {day}, and runs on from "
            "there."
        ),
        mark(
            "The step is left out of the usage, as for a replaced meter. Mark the reading as a new "
            "meter's if that is what happened."
        ),
    ),
    "outside_observation": warning(
        mark("Failures outside the observed time"),
        mark("Failures before or after the time for which its usage is known: {count:,}."),
        mark(
            "They are listed, but count in no rate or fit. Check the unit's dates and first "
            "reading."
        ),
    ),
    "duplicate": warning(
        mark("Likely duplicates"),
        mark("The record of {day} looks the same as {twin}."),
        mark(
            "All are counted. If one event was entered twice, void the copy, or the failure rate "
            "comes out too high."
        ),
    ),
    "long_open_repair": warning(
        mark("Repairs long open"),
        mark("The repair of {day} has been open for {days:,.0f} days."),
        mark("All of that time counts as downtime. Close the repair if it is finished."),
    ),
    "failure_at_age_zero": warning(
        mark("Failures at age zero"),
        mark(
            "The failure of {day} shows no usage since the part was new, and is taken as within "
            "its first {resolution:,.3g} {unit}."
        ),
        mark(
            "They are counted as very early failures. Check that they are not second entries for "
            "one job."
        ),
    ),
    "gap": warning(
        mark("Long gaps in the log"),
        mark("Nothing recorded for {days:,.0f} days after {day}."),
        mark(
            "The gap counts as time survived. If records are missing, the MTBF comes out too high."
        ),
    ),
    "data_sheet_dropped": warning(
        mark("Data sheets that the log contradicts"),
        mark(
            "Failures in {exposure:,.0f} {unit}: {failures:,}, which is far too many for an MTBF "
            "of {mtbf:,.10g} {unit}."
        ),
        mark(
            "The figures rest on the log alone. Check the sheet's unit, and how the part is used."
        ),
    ),
    "data_sheet_doubted": warning(
        mark("Data sheets in doubt"),
        mark(
            "Failures in {exposure:,.0f} {unit}: {failures:,}, which is unlikely at an MTBF of "
            "{mtbf:,.10g} {unit}."
        ),
        mark("The sheet still counts, so the mean life may be too hopeful. Watch the part."),
    ),
    "data_sheet_exceeded": warning(
        mark("Data sheets that their own parts contradict"),
        mark("The subsystems inside it fail more often than its data sheet allows."),
        mark("The parent's sheet is not used. Check it against those of its parts."),
    ),
    "not_in_model": warning(
        mark("Failures that the system model leaves out"),
        mark("Failures that are of no component of the model: {count:,}."),
        mark(
            "They count in the MTBF, but not in the whole equipment's P(t) or mean life. If they "
            "stop the equipment, log them under a subsystem that the model uses."
        ),
    ),
    "poor_fit": warning(
        mark("Models that fit poorly"),
        mark("Its failures depart from the best of the models by more than chance."),
        mark(
            "Take its P(t) and mean life as rough. Two ways of failing may be mixed: if so, log "
            "them as two subsystems."
        ),
    ),
    "meter_disagrees": warning(
        mark("Events whose meter disagrees with the readings"),
        mark(
            "{value:,.10g} {unit} on {day} is {off:,.10g} {unit} outside the readings around that "
            "day."
        ),
        mark("The event's own value is used. Check its date and its meter value."),
    ),
    "meter_unused": warning(
        mark("Meter values that are not used"),
        mark("Meter values are recorded, but these units are counted in calendar days."),
        mark("To count usage by the meter, give the equipment a unit: km, mi, h or cycles."),
    ),
    "unknown_downtime": assumption(
        mark("Downtime not known"),
        mark("Jobs with no time of restoration: {count:,} of {total:,}."),
        mark(
            "Their downtime is unknown, not zero: availability is missing or an upper limit. "
            "Record when each unit returns to service."
        ),
    ),
    "usage_extrapolated": assumption(
        mark("Usage estimated past the last reading"),
        mark(
            "Events after the last meter value of {day}, placed at the recent {rate:,.4g} {unit} a "
            "day: {count:,}."
        ),
        mark("Their ages are estimates. Enter a newer reading."),
    ),
    "readings_stale": assumption(
        mark("No recent meter value"),
        mark("Its last meter value is from {day}, {days:,.0f} days before its observation ends."),
        mark("Usage since then is not counted. Enter a newer reading."),
    ),
    "meter_replaced": assumption(
        mark("Replaced meters"),
        mark("The meter fitted by {day} continues from {usage:,.10g} {unit}."),
        mark(
            "Any usage between the old meter's last value and the new one's first is not counted."
        ),
    ),
    "usage_before_meter": assumption(
        mark("Usage before a new meter not known"),
        mark("Its first value is a new meter's, so its usage since new is not known."),
        mark(
            "It counts in the MTBF from then on, but not in the test for wear. Enter the old "
            "meter's last value."
        ),
    ),
    "used_when_acquired": assumption(
        mark("Units that entered service used"),
        mark(
            "The meter cannot have started from zero on {day}, so usage is observed from its first "
            "value."
        ),
        mark("Enter the reading on the day the unit entered service."),
    ),
    "start_at_first_record": assumption(
        mark("Observation starts at the unit's first record"),
        mark("No date says when its records begin, so observation starts on {day}."),
        mark(
            "A unit's first failure then counts in no rate, and a unit that never failed is "
            "not seen. Enter the dates that units entered service and that their records begin."
        ),
    ),
    "start_at_fleet_record": assumption(
        mark("Observation starts at the fleet's first record"),
        mark("In service since {in_service}, but its fleet's records begin on {day}."),
        mark(
            "The years before the log are not counted as survived. Enter the date that records "
            "begin if it is another."
        ),
    ),
    "start_at_in_service": assumption(
        mark("Records taken as complete since entry into service"),
        mark("Units taken as observed from the day they entered service: {count:,}."),
        mark("If the log began later, enter the date that records begin."),
    ),
    "start_usage_interpolated": assumption(
        mark("Usage at the start estimated"),
        mark("No reading on {day}, when observation starts; {usage:,.0f} {unit} is interpolated."),
        mark("Enter the reading of that day, if it is known."),
    ),
    "age_from_first_record": assumption(
        mark("Ages counted from the start of the log"),
        mark(
            "Units whose true age is unknown, counted from the start of their records: {count:,}."
        ),
        mark(
            "The MTBF does not depend on this, but P(t) and any trend with age do. Enter the dates "
            "that units entered service."
        ),
    ),
    "unknown_part_age": assumption(
        mark("Parts of unknown age"),
        mark("Units on which this part's age is unknown until its first replacement: {count:,}."),
        mark(
            "That time counts in the MTBF, but not in the test for wear. Mark units that still had "
            "their original parts when records began."
        ),
    ),
    "replacement_unassigned": assumption(
        mark("Replacements that name no subsystem"),
        mark("Replacements that name no subsystem, and so renew nothing: {count:,}."),
        mark("Name the subsystem, so that its age starts again."),
    ),
    "never_failed": assumption(
        mark("Subsystems with no counted failure"),
        mark(
            "It has no counted failure and no data-sheet MTBF, so the equipment's P(t) leaves it "
            "out."
        ),
        mark("They widen the lower bound of P(t). Enter a data-sheet MTBF to include them."),
    ),
    "data_sheet": assumption(
        mark("Figures that rest on a data sheet"),
        mark(
            "Its data-sheet MTBF of {mtbf:,.10g} {unit} weighs as much as one failure in the log."
        ),
        mark("The log takes over as it grows."),
    ),
    "wear_hinted": assumption(
        mark("Hints of wear"),
        mark(
            "A Weibull shape of {shape:.1f} fits too, by which 1 in 10 would fail by {b10:,.10g} "
            "{unit}."
        ),
        mark(
            "The evidence is too weak to drop the constant rate. If the wear is real, old parts "
            "fail sooner than the figures say."
        ),
    ),
    "early_life_unseen": assumption(
        mark("Early life not observed"),
        mark("Nothing younger than {age:,.0f} {unit} was observed."),
        mark("Their P(t), B10 and mean life from new rest on the model alone. The MTBF does not."),
    ),
    "mttf_extrapolated": assumption(
        mark("Mean lives far past any age observed"),
        mark("Its mean life is over twice the oldest age observed, {age:,.0f} {unit}."),
        mark("Wear that sets in later would shorten it. Rely on P(t) within the ages observed."),
    ),
    "model_caution": assumption(
        mark("Limits of the system model's solution"),
        "{cause}",
        mark("This concerns the whole equipment's P(t) and mean life."),
    ),
    "pace_assumed": assumption(
        mark("Forecasts at an assumed pace"),
        mark("Units in service with under four weeks of meter values: {count:,}."),
        mark("They are forecast at the mean pace of the others. Enter their meter readings."),
    ),
    "units_converted": assumption(
        mark("Kilometres and miles mixed"),
        mark("Units whose usage is converted to {unit}: {count:,}."),
        mark("The type's figures are all in one unit."),
    ),
    "mixed_currencies": assumption(
        mark("Costs in several currencies"),
        mark("Its fleets use {currencies}, so their costs are not added up."),
        mark("Each fleet's own costs are given."),
    ),
}
