"""Pieces of SQL that several views share. A view calls its main table `x`."""

from relstore.store.tables.base import MONEY_SCALE
from relstore.store.vocabulary import UNASSIGNED_LABEL

SUBJECT = f"""t.name AS equipment_type,
    CASE WHEN x.scope = 'unassigned' THEN '{UNASSIGNED_LABEL}' ELSE s.name END AS subsystem"""


def of_type(run: str) -> str:
    """Joins a type's results to the run `r` and the type `t`."""
    return f"""JOIN runs r ON r.id = x.run_id AND r.id = {run}
JOIN equipment_types t ON t.id = x.type_id"""


def of_subject(run: str) -> str:
    """Joins a subject's results to those, and to the subsystem `s`."""
    return f"""{of_type(run)}
LEFT JOIN subsystems s ON s.id = x.subsystem_id"""


def hours_between(dialect: str, start: str, end: str) -> str:
    if dialect == "sqlite":
        return f"(strftime('%s', {end}) - strftime('%s', {start})) / 3600.0"
    return f"CAST(EXTRACT(EPOCH FROM {end} - {start}) AS float8) / 3600"


def money(e4: str) -> str:
    # Without the cast, PostgreSQL gives a decimal, which Python's floats do not mix with.
    return f"CAST({e4} AS double precision) / {MONEY_SCALE}"


def year_and_month(dialect: str, day: str) -> str:
    if dialect == "sqlite":
        return f"CAST(substr({day}, 1, 4) AS integer) AS year, substr({day}, 1, 7) AS month"
    return f"CAST(EXTRACT(YEAR FROM {day}) AS integer) AS year, to_char({day}, 'YYYY-MM') AS month"


COST = f"{money('x.cost_e4')} AS cost"
COUNTED = f"""x.unit, x.failures, x.exposure, x.failure_rate, x.mtbf, x.mtbf_lower, x.mtbf_upper,
    x.mttf, x.mttr_hours, x.availability, x.units, x.uncounted_failures, x.timed_repairs,
    x.open_repairs, x.unknown_downtimes, x.downtime_hours, x.calendar_hours,
    {COST}, x.currency"""
# Joins the event `x` to its unit `e`, type `t`, fleet `f` and subsystem `s`.
OF_EVENT = """JOIN equipment e ON e.id = x.equipment_id
JOIN equipment_types t ON t.id = e.type_id
LEFT JOIN fleets f ON f.id = e.fleet_id
LEFT JOIN subsystems s ON s.id = x.subsystem_id"""
