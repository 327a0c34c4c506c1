"""The sheets of operations."""

from relstore.language import mark
from relstore.reporting.labels import CAUSE_GROUPS
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import Field, Listing, coded, share

_OPERATIONS = Field("operations", mark("Operations"))
_STOPPED = (
    Field("aborted", mark("Operations aborted")),
    Field("cancelled", mark("Operations cancelled")),
)
_SPILLS = Field("spills", mark("Spills")), Field("spill_litres", mark("Spilled, l"))

OPERATIONS = Listing(
    mark("Operations"),
    mark("The success and the spills of each type's operations, the least successful first."),
    "v_bunkering",
    (
        f.TYPE,
        _OPERATIONS,
        Field("completed", mark("Operations completed")),
        *_STOPPED,
        Field("unknown_outcomes", mark("Outcome not recorded")),
        share("success_rate", mark("Success rate")),
        share("success_lower", mark("Success rate, lower bound")),
        share("success_upper", mark("Success rate, upper bound")),
        share("started_rate", mark("Completed, of those started")),
        share("started_lower", mark("Of those started, lower bound")),
        share("started_upper", mark("Of those started, upper bound")),
        Field("quantity_t", mark("Quantity, t")),
        Field("unknown_quantities", mark("Quantity not recorded")),
        *_SPILLS,
        Field("unknown_spills", mark("Spill not recorded")),
        Field("spills_per_1000_operations", mark("Spills for each 1,000 operations")),
        Field("spills_per_1000_operations_lower", mark("For 1,000 operations, lower bound")),
        Field("spills_per_1000_operations_upper", mark("For 1,000 operations, upper bound")),
        Field("spills_per_1000_t", mark("Spills for each 1,000 t")),
        Field("spills_per_1000_t_lower", mark("For 1,000 t, lower bound")),
        Field("spills_per_1000_t_upper", mark("For 1,000 t, upper bound")),
        *f.SPAN,
    ),
    ("success_rate",),
)
CAUSES = Listing(
    mark("Why operations stopped"),
    mark("The operations that were not completed, the commonest group of causes first."),
    "v_operation_causes",
    (
        f.TYPE,
        coded("cause_group", mark("Cause group"), CAUSE_GROUPS),
        _OPERATIONS,
        share("share", mark("Share of those not completed")),
        *_STOPPED,
        *_SPILLS,
    ),
    ("equipment_type", "-operations"),
)
