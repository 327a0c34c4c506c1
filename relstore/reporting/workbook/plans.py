"""The sheets of what is to come, and what to do about it."""

from relstore.language import mark
from relstore.reporting.labels import DUE_REASONS
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import (
    Field,
    Listing,
    coded,
    day,
    flag,
    money,
    sentence,
    share,
    usage,
    words,
)
from relstore.store.runs.views import GIVEN

# A large fleet has hundreds of thousands of risks and jobs, nearly all negligible or far off.
_MOST = 20_000
_FORECAST = (
    f.DAYS,
    Field("expected", mark("Failures expected")),
    f.LOWER,
    f.UPPER,
    Field("mtbf_rule", mark("By the plain rule, usage ÷ MTBF")),
)
_RISK = share("probability", mark("Chance of a failure"))

FORECASTS = Listing(
    mark("Forecasts"),
    mark("The failures to expect of the units in service, with a prediction interval."),
    "v_forecasts",
    (
        f.TYPE,
        f.SUBJECT,
        *_FORECAST,
        f.UNIT_COUNT,
        usage("usage", mark("Usage expected")),
        f.UNIT,
        f.REASON,
    ),
    ("equipment_type", "days", "?subsystem", "-expected"),
)
UNIT_RISKS = Listing(
    mark("Units at risk"),
    mark("The chance that each unit in service fails, the nearest and likeliest first."),
    "v_risks",
    (f.EQUIPMENT, f.TYPE, f.DAYS, _RISK),
    ("days", "-probability"),
    {"subsystem": None},
)
SUBSYSTEM_RISKS = Listing(
    mark("Subsystems at risk"),
    mark("The chance that each subsystem of each unit fails, the nearest and likeliest first."),
    "v_risks",
    (f.EQUIPMENT, f.TYPE, f.SUBSYSTEM, f.DAYS, _RISK, f.AGE, f.UNIT),
    ("days", "-probability"),
    {"subsystem": GIVEN},
    most=_MOST,
)
TRACK_RECORD = Listing(
    mark("Past forecasts"),
    mark("Forecasts from the records up to past days, beside what then happened."),
    "v_track_record",
    (
        f.TYPE,
        f.SUBJECT,
        day("made_on", mark("Made on")),
        *_FORECAST,
        Field("observed", mark("Failures that happened")),
    ),
    ("equipment_type", "?subsystem", "subsystem", "-made_on"),
)
DUE = Listing(
    mark("Work due"),
    mark("The next work of each kind on each unit, the most overdue first."),
    "v_due",
    (
        f.EQUIPMENT,
        f.TYPE,
        f.SUBSYSTEM,
        day("due_on", mark("Due on")),
        coded("reason", mark("Why"), DUE_REASONS),
        sentence("detail", mark("Details")),
    ),
    ("due_on",),
    most=_MOST,
)
REPLACEMENTS = Listing(
    mark("Replacement ages"),
    mark("The age at which planned replacement costs least, the largest saving first."),
    "v_replacements",
    (
        f.TYPE,
        f.SUBSYSTEM,
        f.AGE.headed(mark("Replace at this age")),
        f.UNIT,
        flag("run_to_failure", mark("Better run to failure")),
        share("saving", mark("Share of the cost saved")),
        money("yearly_saving", mark("Saving a year, all units")),
        Field("cost_rate", mark("Cost for each unit of usage"), measure="currency"),
        Field("run_to_failure_cost_rate", mark("The same, if run to failure"), measure="currency"),
        f.CURRENCY,
        f.REASON,
    ),
    ("-yearly_saving", "-saving"),
)
SPARES = Listing(
    mark("Spares"),
    mark("Each part's order, stock and demand, the dearest order first."),
    "v_spares",
    (
        words("part", mark("Part")),
        Field("to_order", mark("Quantity to order")),
        Field("on_hand", mark("On hand")),
        Field("recommended", mark("Stock to hold")),
        money("cost", mark("Cost of the order")),
        Field("days", mark("Lead time and review period, days")),
        Field("demand", mark("Demand expected")),
        share("no_stockout_now", mark("Chance of no stock-out, without the order")),
        share("no_stockout", mark("Chance of no stock-out, with the order")),
        sentence("note", f.REASON.heading),
    ),
    ("-cost", "-to_order", "no_stockout_now"),
)
