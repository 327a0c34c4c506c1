"""Reads what one run derived from system models. Fields are named as the tables' columns."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import Connection, select

from relstore.store import attached
from relstore.store.runs.from_rows import from_row
from relstore.store.tables import systems as system_tables


@dataclass(frozen=True)
class Component:
    component: str
    subsystem_id: int | None
    basis: str
    unreliability: float | None
    criticality: float | None
    single_point: bool
    limiting_rank: int | None
    service_before: float | None


@dataclass(frozen=True)
class CausesAt:
    """The chance of having failed by one age, through each cause."""

    age: float
    probabilities: Mapping[str, float]


@dataclass(frozen=True)
class Solved:
    """A type solved by the version of its model that was in use at the run."""

    file: attached.ModelFile
    version: int
    unit: str
    method: str
    error: float | None
    availability: float | None
    age: float | None
    unreliability: float
    decline_from: float | None
    decline_to: float | None
    components: tuple[Component, ...]
    causes: tuple[CausesAt, ...]  # the youngest first


def read_systems(connection: Connection, run_id: int) -> dict[int, Solved]:
    """By type."""
    part, whole = system_tables.ComponentResult, system_tables.SystemResult
    components = defaultdict(list)
    for its in connection.execute(select(part).where(part.run_id == run_id).order_by(part.id)):
        components[its.type_id].append(from_row(Component, its._mapping))
    causes = _causes(connection, run_id)
    solved = {}
    for row in connection.execute(select(whole).where(whole.run_id == run_id)).all():
        (version,) = attached.versions(connection, model_id=row.model_id)
        if version.file:
            solved[row.type_id] = from_row(
                Solved,
                row._mapping,
                file=version.file,
                version=version.version,
                components=tuple(components[row.type_id]),
                causes=tuple(CausesAt(*point) for point in sorted(causes[row.type_id].items())),
            )
    return solved


def _causes(connection: Connection, run_id: int) -> dict[int, dict[float, dict[str, float]]]:
    """By type, age and cause."""
    point = system_tables.CausePoint
    found: dict[int, dict[float, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for row in connection.execute(select(point).where(point.run_id == run_id).order_by(point.id)):
        found[row.type_id][row.age][row.cause] = row.probability
    return found
