"""The sheets of what the log shows."""

from relstore.etl.findings import KINDS
from relstore.language import mark
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import (
    Field,
    Listing,
    coded,
    flag,
    sentence,
    share,
    usage,
    words,
)
from relstore.store.runs.views import GIVEN

_COUNTED = (
    f.UNIT_COUNT,
    f.FAILURES,
    f.EXPOSURE,
    f.UNIT,
    f.MTBF,
    *f.MTBF_BOUNDS,
    f.RATE,
    Field("mttr_hours", mark("Mean repair time (MTTR), h")),
    Field("timed_repairs", mark("Repairs timed")),
    f.OPEN_REPAIRS,
    f.AVAILABILITY,
    f.DOWNTIME,
    f.UNKNOWN_DOWNTIMES,
    f.COST,
    f.CURRENCY,
    f.UNCOUNTED,
)
_CHANGES = {
    "worse": mark("Worse"),
    "better": mark("Better"),
    "could_be_chance": mark("Could be chance"),
    "cannot_tell": mark("Cannot tell"),
}
_UNTOLD = {
    "no_usage": mark("No usage in this period"),
    "no_usage_before": mark("No usage in the period before"),
    "log_quiet": mark("The log has gone quiet"),
}
_TRENDS = {
    "worsening": mark("Worsening"),
    "improving": mark("Improving"),
    "none": mark("No clear trend"),
    "too_few": mark("Too few failures to tell"),
}
_LEVELS = {"warning": mark("Warning"), "assumption": mark("Assumption")}

INDICATORS = Listing(
    mark("Indicators"),
    mark(
        "Failures, MTBF, repair time, availability and cost of each type and subsystem. "
        "Where some downtime is not recorded, availability is an upper limit."
    ),
    "v_indicators",
    (
        f.TYPE,
        f.SUBJECT,
        *_COUNTED,
        words("parent", mark("Belongs to")),
        Field("branch_failures", mark("Failures with its own subsystems")),
    ),
    ("equipment_type", "?subsystem", "-failures"),
)
FLEETS = Listing(
    mark("Fleets"),
    mark("The indicators of each fleet. A rate ratio above 1 is worse than the type as a whole."),
    "v_fleet_indicators",
    (
        f.FLEET,
        f.TYPE,
        f.SUBJECT,
        Field("rate_ratio", mark("Rate ratio at like ages")),
        f.EXPECTED,
        *_COUNTED,
        f.MTTF,
    ),
    ("equipment_type", "?subsystem", "-rate_ratio", "-failure_rate"),
)
REPAIR_TIMES = Listing(
    mark("Repair times"),
    mark("How long finished repairs took, the longest first."),
    "v_repair_times",
    (
        f.TYPE,
        f.SUBJECT,
        Field("repairs", mark("Repairs timed")),
        Field("median_hours", mark("Median repair, h")),
        Field("p90_hours", mark("9 in 10 are done within, h")),
        coded(
            "basis", f.BASIS.heading, {"model": mark("A fitted model"), "observed": f.BASES["log"]}
        ),
    ),
    ("equipment_type", "?subsystem", "-median_hours"),
)
UNITS = Listing(
    mark("Failures by unit"),
    mark("Each unit against others of its type, those least explained by chance first."),
    "v_unit_indicators",
    (
        f.EQUIPMENT,
        f.TYPE,
        f.FLEET,
        f.FAILURES,
        f.EXPECTED,
        share("chance", mark("Chance of as many or more")),
        flag("stands_out", mark("Stands out")),
        f.EXPOSURE,
        f.UNIT,
        f.MTBF,
        usage("usage", mark("Usage since new")),
        f.AVAILABILITY,
        f.DOWNTIME,
        f.OPEN_REPAIRS,
        f.COST,
        f.CURRENCY,
        f.UNCOUNTED,
        *f.SPAN,
    ),
    ("-stands_out", "chance", "-failures"),
)
TRENDS = Listing(
    mark("Trends"),
    mark("Whether failures grow more frequent as units get older, the clearest trends first."),
    "v_trends",
    (
        f.TYPE,
        f.SUBJECT,
        coded("trend", mark("Trend"), _TRENDS),
        f.P_VALUE,
        Field("shape", mark("Power-law shape")),
        usage("scale", mark("Power-law scale")),
        f.UNIT,
    ),
    ("equipment_type", "?subsystem", "p_value"),
)
CUMULATIVE = Listing(
    mark("Failures by age"),
    mark("The mean number of failures that a unit has had by each age."),
    "v_cumulative_failures",
    (
        f.TYPE,
        f.SUBJECT,
        f.AGE,
        f.UNIT,
        Field("mean_failures", mark("Failures for each unit")),
        f.LOWER,
        f.UPPER,
        f.UNIT_COUNT,
        Field("power_law", mark("By the power law")),
    ),
    ("equipment_type", "?subsystem", "subsystem", "age"),
)
CHANGES = Listing(
    mark("Changes"),
    mark("This period and the one before. The later row of each pair holds the comparison."),
    "v_periods",
    (
        f.TYPE,
        f.SUBJECT,
        words("period", mark("Period")),
        *f.SPAN,
        f.FAILURES,
        f.EXPOSURE,
        usage("estimated_exposure", mark("Of that, estimated")),
        f.UNIT,
        f.MTBF,
        *f.MTBF_BOUNDS,
        coded("verdict", mark("Change in the failure rate"), _CHANGES),
        coded("reason", f.REASON.heading, _UNTOLD),
        Field("rate_ratio", mark("Rate over the period before")),
        Field("rate_ratio_lower", f.LOWER.heading),
        Field("rate_ratio_upper", f.UPPER.heading),
        f.P_VALUE,
        f.AVAILABILITY,
        f.DOWNTIME,
        f.UNKNOWN_DOWNTIMES,
        f.COST,
        f.CURRENCY,
        f.UNCOUNTED,
    ),
    ("equipment_type", "?subsystem", "subsystem", "-length", "-first_day"),
)
OPERATION_CHANGES = Listing(
    mark("Changes in operations"),
    mark("Operations in this period and in the one before."),
    "v_periods",
    (
        f.TYPE,
        words("period", mark("Period")),
        *f.SPAN,
        Field("operations", mark("Operations")),
        Field("completed", mark("Operations completed")),
        Field("spills", mark("Spills")),
        coded("success_verdict", mark("Change in the success rate"), _CHANGES),
        Field("success_p_value", f.P_VALUE.heading),
    ),
    ("equipment_type", "-length", "-first_day"),
    {"operations": GIVEN},
)
FINDINGS = Listing(
    mark("Quality of the records"),
    mark("Every warning about the records, then every assumption that the analysis made."),
    "v_findings",
    (
        coded("level", mark("Kind"), _LEVELS),
        coded("code", mark("Finding"), {code: kind.title for code, kind in KINDS.items()}),
        f.TYPE,
        f.EQUIPMENT,
        f.SUBSYSTEM,
        words("record", mark("Record")),
        sentence("message", mark("Details")),
    ),
    ("-level", "code"),
)
