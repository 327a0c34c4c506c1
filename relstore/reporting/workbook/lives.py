"""The sheets of life models and system models."""

from relstore.language import mark
from relstore.reporting.labels import WEAR
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import Field, Listing, coded, flag, share, usage, words

_METHODS = {
    "exact": mark("Exact"),
    "markov": mark("Markov chain"),
    "simulation": mark("Simulation"),
}
_BY_AGE = "equipment_type", "?subsystem", "subsystem", "age"
_FAILED = share("unreliability", mark("Chance of failure Q(t)"))

LIVES = Listing(
    mark("Lives"),
    mark("The life model of each type and subsystem, the shortest mean life first."),
    "v_indicators",
    (
        f.TYPE,
        f.SUBJECT,
        f.FAILURES,
        coded("model", mark("Model"), f.MODELS),
        f.BASIS,
        coded("wear", mark("With age"), WEAR),
        f.MTTF,
        usage("mttf_lower", mark("MTTF, lower bound")),
        usage("mttf_upper", mark("MTTF, upper bound")),
        f.B10,
        usage("oldest_age", mark("Oldest age in the log")),
        usage("sheet_mtbf", mark("MTBF by the data sheet")),
        f.UNIT,
        Field("fit_p_value", mark("Check of fit, p-value")),
        f.REASON,
    ),
    ("equipment_type", "?subsystem", "mttf"),
)
FITS = Listing(
    mark("Models tried"),
    mark("Each distribution fitted to the log, the one in use first."),
    "v_fits",
    (
        f.TYPE,
        f.SUBJECT,
        coded("distribution", mark("Model"), f.MODELS),
        flag("selected", mark("In use")),
        f.FAILURES,
        Field("suspensions", mark("Lives with no failure")),
        Field("shape", mark("Shape parameter")),
        Field("shape_lower", f.LOWER.heading),
        Field("shape_upper", f.UPPER.heading),
        usage("scale", mark("Scale parameter")),
        Field("mu", "μ"),
        Field("sigma", "\N{GREEK SMALL LETTER SIGMA}"),
        Field("aicc", "AICc"),
        f.MTTF,
        f.B10,
        f.UNIT,
        f.REASON,
    ),
    ("equipment_type", "?subsystem", "subsystem", "-selected", "aicc"),
)
CURVES = Listing(
    mark("Reliability by age"),
    mark("P(t) with its bounds, and the failure rate, at each age of the charts."),
    "v_curves",
    (
        f.TYPE,
        f.SUBJECT,
        f.AGE,
        f.UNIT,
        share("reliability", mark("Reliability P(t)")),
        *f.SHARE_BOUNDS,
        Field("hazard", mark("λ(t), for each unit of usage")),
        flag("extrapolated", mark("Beyond the ages in the log")),
    ),
    _BY_AGE,
)
PLOTS = Listing(
    mark("Probability plots"),
    mark("The share failed by each age: by the log alone, and by the model."),
    "v_probability_plots",
    (
        f.TYPE,
        f.SUBJECT,
        f.AGE,
        f.UNIT,
        share("observed", mark("Failed, by the log")),
        share("fitted", mark("Failed, by the model")),
        *f.SHARE_BOUNDS,
    ),
    _BY_AGE,
)
SYSTEMS = Listing(
    mark("Systems"),
    mark("Each type as its system model gives it."),
    "v_systems",
    (
        f.TYPE,
        Field("version", mark("Version of the model")),
        coded("method", mark("Method"), _METHODS),
        f.AGE,
        f.UNIT,
        _FAILED,
        f.AVAILABILITY,
        usage("decline_from", mark("Steepest decline begins")),
        usage("decline_to", mark("Steepest decline ends")),
    ),
    ("-unreliability",),
)
COMPONENTS = Listing(
    mark("Components"),
    mark("Each component, the most critical first. The Systems sheet gives the age and its unit."),
    "v_components",
    (
        f.TYPE,
        words("component", mark("Component")),
        f.SUBSYSTEM,
        share("criticality", mark("Criticality")),
        _FAILED,
        flag("single_point", mark("Alone fails the system")),
        f.BASIS,
        Field("service_before", mark("Service before this age")),
        Field("birnbaum", mark("Birnbaum importance")),
        Field("fussell_vesely", mark("Fussell-Vesely importance")),
        Field("raw", mark("Risk achievement worth")),
        Field("rrw", mark("Risk reduction worth")),
    ),
    ("equipment_type", "-criticality"),
)
CAUSES = Listing(
    mark("Causes of system failure"),
    mark("The chance that the system has failed by each age, through each cause."),
    "v_causes",
    (f.TYPE, f.AGE, f.UNIT, words("cause", mark("Cause")), share("probability", _FAILED.heading)),
    ("equipment_type", "age", "-probability"),
)
