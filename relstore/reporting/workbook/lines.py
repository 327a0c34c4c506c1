"""The sheets of bunkering lines."""

from relstore.language import mark
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import Field, Listing, coded, flag, share, words

_NO_CHANCE = {
    "not_in_hours": mark("The line is not counted in running hours"),
    "model_unusable": mark("Its model cannot be used"),
    "dynamic": mark("Its elements depend on each other"),
    "not_coherent": mark("In its model a failure can make the line work"),
    "no_estimate": mark("No element has an estimate"),
}
_BELOW = {
    "already": mark("Already"),
    "later": mark("Later"),
    "never": mark("Not foreseen"),
}
_VERDICTS = {
    "worse": mark("Worse than its data sheet"),
    "better": mark("Better than its data sheet"),
    "agrees": mark("Agrees with its data sheet"),
    "too_early": mark("Too early to tell"),
    "no_sheet": mark("No data sheet"),
}
_HOURS = Field("hours", mark("Running hours"))
_MTTF = Field("mttf", mark("Mean life (MTTF), h"))

TRANSFERS = Listing(
    mark("Next transfer"),
    mark("The chance that each line finishes its next transfer, the lowest first."),
    "v_transfers",
    (
        f.EQUIPMENT,
        f.TYPE,
        f.FLEET,
        Field("hours", mark("Length of the transfer, h")),
        share("chance", mark("Chance of finishing it")),
        share("chance_lower", f.LOWER.heading),
        f.BASIS,
        coded("reason", mark("Note"), _NO_CHANCE),
        share("chance_limit", mark("Least chance that will do")),
        Field("longest_hours", mark("Longest run within the limit, h")),
        coded("below_limit", mark("Falls below the limit"), _BELOW),
        Field("hours_to_limit", mark("Running hours until then")),
        words("replace_first", mark("Replace first")),
        share("chance_if_replaced", mark("Chance after that replacement")),
        words("main_risk", mark("Largest risk")),
        share("main_risk_share", mark("Its share of the risk")),
        Field("unrated", mark("Subsystems left out for want of an estimate")),
        Field("unknown_ages", mark("Parts of unknown age")),
        f.OPEN_REPAIRS,
    ),
    ("chance", "equipment"),
)
LINES = Listing(
    mark("New lines"),
    mark("The mean life and the availability of a new line of each type."),
    "v_lines",
    (
        f.TYPE,
        _MTTF,
        Field("mttf_lower", f.LOWER.heading),
        Field("mttf_upper", f.UPPER.heading),
        f.AVAILABILITY,
    ),
    ("equipment_type",),
)
ELEMENTS = Listing(
    mark("Elements of the line"),
    mark("What the figures of each element rest on."),
    "v_line_elements",
    (
        f.TYPE,
        words("element", mark("Element")),
        f.BASIS,
        flag("constant_rate", mark("Constant failure rate")),
        _MTTF,
        Field("repair_hours", mark("Mean repair, h")),
        Field("renew_every", mark("Renewed every, h")),
    ),
    ("equipment_type", "position"),
)
CURVES = Listing(
    mark("Curves of the line"),
    mark("P(t), Q(t), the density and λ(t) of a new line."),
    "v_line_curves",
    (
        f.TYPE,
        _HOURS,
        share("reliability", "P(t)"),
        share("reliability_lower", f.LOWER.heading),
        share("reliability_upper", f.UPPER.heading),
        share("unreliability", "Q(t)"),
        Field("density", mark("Density, 1/h")),
        Field("hazard", mark("λ(t), 1/h")),
    ),
    ("equipment_type", "hours"),
)
RENEWALS = Listing(
    mark("Scheduled renewal"),
    mark("The saw-tooth under scheduled renewal, beside the true P(t)."),
    "v_line_renewals",
    (
        f.TYPE,
        _HOURS,
        share("since_renewal", mark("No element has failed since its renewal")),
        share("reliability", mark("P(t), with renewals")),
        share("reliability_unrenewed", mark("P(t), without renewals")),
    ),
    ("equipment_type", "hours", "since_renewal"),
)
FAILED = Listing(
    mark("Failed elements"),
    mark("The chance that exactly so many elements have failed, if none is repaired."),
    "v_failed_elements",
    (
        f.TYPE,
        flag("renewed", mark("With scheduled renewal")),
        _HOURS,
        Field("failed", mark("Failed elements")),
        share("probability", mark("Probability")),
    ),
    ("equipment_type", "renewed", "hours", "failed"),
)
DATA_SHEETS = Listing(
    mark("Data sheets"),
    mark("Each subsystem’s data sheet against its log."),
    "v_data_sheets",
    (
        f.TYPE,
        f.SUBSYSTEM,
        f.FAILURES,
        Field("exposure", _HOURS.heading),
        Field("sheet_mtbf", mark("MTBF by the data sheet, h")),
        Field("mtbf", mark("MTBF by the log, h")),
        *(Field(each.column, each.heading) for each in f.MTBF_BOUNDS),
        coded("mtbf_verdict", mark("Verdict on the MTBF"), _VERDICTS),
        Field("sheet_mttr", mark("Mean repair by the data sheet, h")),
        Field("mttr_hours", mark("Mean repair by the log, h")),
        Field("mttr_lower", mark("Mean repair, lower bound")),
        Field("mttr_upper", mark("Mean repair, upper bound")),
        coded("mttr_verdict", mark("Verdict on the repairs"), _VERDICTS),
    ),
    ("equipment_type", "-failures"),
)
