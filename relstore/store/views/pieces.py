"""Pieces of SQL that several views share. A view calls its main table `x`."""

from relstore.store.vocabulary import UNASSIGNED_LABEL

SUBJECT = f"""t.name AS equipment_type,
    CASE WHEN x.scope = 'unassigned' THEN '{UNASSIGNED_LABEL}' ELSE s.name END AS subsystem"""


def of_run(run: str) -> str:
    """Joins a subject's results to the run `r`, the type `t` and the subsystem `s`."""
    return f"""JOIN runs r ON r.id = x.run_id AND r.id = {run}
JOIN equipment_types t ON t.id = x.type_id
LEFT JOIN subsystems s ON s.id = x.subsystem_id"""


def hours_between(dialect: str, start: str, end: str) -> str:
    if dialect == "sqlite":
        return f"(strftime('%s', {end}) - strftime('%s', {start})) / 3600.0"
    return f"CAST(EXTRACT(EPOCH FROM {end} - {start}) AS float8) / 3600"
