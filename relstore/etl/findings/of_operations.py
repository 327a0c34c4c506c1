"""Findings about operations, in order of weight."""

from relstore.etl.findings.kind import assumption, warning
from relstore.language import mark

OPERATION_KINDS = {
    "sheet_not_in_model": warning(
        mark("Data sheets that the line’s model leaves out"),
        mark("It has a data sheet, but is no component of the model."),
        mark("The line’s figures leave these out. If one can stop the line, add it to the model."),
    ),
    "operations_stale": warning(
        mark("Failures long after the last operation"),
        mark("No operation is recorded after {day}. Much later failures: {count:,}."),
        mark("They have no running hours, so they count in no rate. Import the later operations."),
    ),
    "operation_no_end": warning(
        mark("Operations of unknown length"),
        mark("The operation of {day} has no length on record, and is taken as {hours:.3g} h."),
        mark("The running hours rest on the usual length of an operation. Enter the end time."),
    ),
    "operations_untimed": warning(
        mark("Operations that give no running hours"),
        mark("Operations with no length on record, and no other to judge it by: {count:,}."),
        mark("The running hours are unknown. Enter the end times, or meter readings."),
    ),
    "operation_long": warning(
        mark("Very long operations"),
        mark("The operation of {day} lasted {hours:,.0f} h; the usual length is {usual:.3g} h."),
        mark("All its hours are counted. Check the dates of its start and end."),
    ),
    "operations_overlap": warning(
        mark("Operations that overlap"),
        mark("The operation of {day} starts before an earlier one of the same unit has ended."),
        mark(
            "Shared hours count once, but both count as operations. Correct the times, or void "
            "one if it was entered twice."
        ),
    ),
    "operation_no_outcome": warning(
        mark("Operations with no outcome"),
        mark("Operations whose outcome is blank: {count:,}."),
        mark("They are left out of the success rates. Enter completed, aborted or cancelled."),
    ),
    "operation_unknown": warning(
        mark("Events that name an unknown operation"),
        mark("The event of {day} names the operation {ref}, which is not on record."),
        mark("The event counts, but is linked to nothing. Import the operation, or mend the ref."),
    ),
    "operation_of_other_unit": warning(
        mark("Events that name another unit's operation"),
        mark("The event of {day} names the operation {ref}, which belongs to another unit."),
        mark("The event counts, but is linked to nothing. Correct the unit or the ref."),
    ),
    "outside_operation": warning(
        mark("Events outside the operation that they name"),
        mark("The event of {day} lies outside the times of the operation {ref}."),
        mark("They stay linked. Correct the time or the ref."),
    ),
    "cancelled_with_transfer": warning(
        mark("Cancelled operations that moved fuel"),
        mark("The operation of {day} is cancelled, yet it has a quantity or a spill."),
        mark("It adds no hours and no tonnes, but a spill counts. If it began, mark it aborted."),
    ),
    "spills_unknown": assumption(
        mark("Operations that do not say whether there was a spill"),
        mark("Operations whose spill is blank: {count:,}."),
        mark("The spill rates count recorded spills only. Enter 0 where nothing was spilled."),
    ),
    "quantities_unknown": assumption(
        mark("Operations with no quantity"),
        mark("Operations whose quantity is blank: {count:,}."),
        mark("In the spills for each 1,000 t they count as the mean of the others."),
    ),
    "hours_before_operations": assumption(
        mark("Running hours before the first operation unknown"),
        mark("Its hours count from its first operation on record, on {day}, and not from new."),
        mark(
            "The MTBF does not depend on this, but ages and overhauls do. Enter one meter reading "
            "for that day."
        ),
    ),
    "idle_before_operations": assumption(
        mark("Taken as unused until the first operation"),
        mark("It is taken to have run no hours from {in_service} to its first operation on {day}."),
        mark("If it ran, its parts are older than shown. Enter one meter reading for that day."),
    ),
    "operations_after_meter": assumption(
        mark("Operations after the last meter value"),
        mark("Its hours come from its meter, last read on {day}. Later operations: {count:,}."),
        mark("They add no running hours. Enter a new meter reading."),
    ),
}
