"""The view of periods."""

from relstore.store.views.pieces import COST, SUBJECT, of_subject


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {
        "v_periods": f"""
SELECT {SUBJECT}, x.length, x.period, x.latest, x.first_day, x.last_day, x.unit, x.units,
    x.failures, x.uncounted_failures, x.exposure, x.estimated_exposure, x.failure_rate, x.mtbf,
    x.mtbf_lower, x.mtbf_upper, x.downtime_hours, x.unknown_downtimes, x.availability,
    {COST}, x.currency, x.rate_ratio, x.rate_ratio_lower,
    x.rate_ratio_upper, x.dispersion, x.p_value, x.verdict, x.reason, x.operations, x.completed,
    x.spills, x.success_p_value, x.success_verdict, r.as_of
FROM period_results x
{of_subject(run)}"""
    }
