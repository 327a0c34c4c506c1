"""Reads what a run says of bunkering lines. Fields are named as the views' columns."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.runs.from_rows import field_names, from_row
from relstore.store.runs.views import Selection, read_rows
from relstore.store.tables.facts import Equipment, EquipmentType

_T = TypeVar("_T")


@dataclass(frozen=True)
class NextTransfer:
    equipment: str
    equipment_type: str
    hours: float
    hours_basis: str
    chance_limit: float
    chance: float | None
    chance_lower: float | None
    reason: str | None
    basis: str | None
    longest_hours: float | None
    below_limit: str | None
    hours_to_limit: float | None
    replace_first: str | None
    chance_if_replaced: float | None
    main_risk: str | None
    main_risk_share: float | None
    unrated: int
    unknown_ages: int
    open_repairs: int


@dataclass(frozen=True)
class Whole:
    mttf: float | None
    mttf_lower: float | None
    mttf_upper: float | None
    availability: float | None
    constant_rates: bool
    renewal_basis: str | None


@dataclass(frozen=True)
class Element:
    position: int
    element: str
    basis: str
    constant_rate: bool
    mttf: float | None
    repair_hours: float | None
    renew_every: float | None


@dataclass(frozen=True)
class Point:
    hours: float
    reliability: float | None
    reliability_lower: float | None
    reliability_upper: float | None
    unreliability: float | None
    density: float | None
    hazard: float | None


@dataclass(frozen=True)
class Tooth:
    hours: float
    since_renewal: float
    reliability: float
    reliability_unrenewed: float


@dataclass(frozen=True)
class Count:
    renewed: bool
    hours: float
    failed: int
    probability: float


@dataclass(frozen=True)
class Sheet:
    subsystem: str
    sheet_mtbf: float | None
    failures: int
    exposure: float
    mtbf: float | None
    mtbf_lower: float | None
    mtbf_upper: float | None
    mtbf_verdict: str
    sheet_mttr: float | None
    repairs: int
    mttr_hours: float | None
    mttr_lower: float | None
    mttr_upper: float | None
    mttr_verdict: str


@dataclass(frozen=True)
class Found:
    code: str
    subsystem: str | None
    equipment: str | None


@dataclass(frozen=True)
class LineType:
    name: str
    whole: Whole
    transfers: list[NextTransfer]  # the least sure first
    elements: list[Element]
    curve: list[Point]
    teeth: list[Tooth]
    counts: list[Count]
    sheets: list[Sheet]
    findings: list[Found]

    def found(self, code: str) -> list[str]:
        """The subsystems or lines that findings of one kind are about."""
        return [x.subsystem or x.equipment or "" for x in self.findings if x.code == code]


def read_lines(store: Store, run_id: int) -> list[LineType]:
    """The types with most lines in service first."""

    def by_type(view: str, kind: type[_T]) -> dict[str, list[_T]]:
        """In the order of the fields."""
        columns = list(dict.fromkeys(["equipment_type", *field_names(kind)]))
        found = defaultdict(list)
        for values in read_rows(store, run_id, Selection(view), columns, ()):
            found[values[0]].append(from_row(kind, dict(zip(columns, values, strict=True))))
        return found

    if not (wholes := by_type("v_lines", Whole)):
        return []
    transfers = by_type("v_transfers", NextTransfer)
    elements, curves = by_type("v_line_elements", Element), by_type("v_line_curves", Point)
    teeth, counts = by_type("v_line_renewals", Tooth), by_type("v_failed_elements", Count)
    sheets, findings = by_type("v_data_sheets", Sheet), by_type("v_findings", Found)
    lines = [
        LineType(
            name,
            whole,
            _worst_first(transfers[name]),
            elements[name],
            curves[name],
            teeth[name],
            counts[name],
            sheets[name],
            findings[name],
        )
        for name, (whole,) in wholes.items()
    ]
    return sorted(lines, key=lambda line: (-len(line.transfers), line.name))


def named(store: Store, rows: Iterable[Mapping[str, Any]]) -> list[NextTransfer]:
    """Rows of `transfer_results` that were not stored, as `read_lines` would give them."""
    query = select(Equipment.id, Equipment.name, EquipmentType.name).join(
        EquipmentType, EquipmentType.id == Equipment.type_id
    )
    with store.reading() as connection:
        names = {key: (tag, kind) for key, tag, kind in connection.execute(query)}
    figures = field_names(NextTransfer)[2:]
    found = []
    for row in rows:
        values: list[Any] = [*names[row["equipment_id"]], *map(row.get, figures)]
        found.append(NextTransfer(*values))
    return _worst_first(found)


def _worst_first(transfers: list[NextTransfer]) -> list[NextTransfer]:
    return sorted(transfers, key=lambda x: (x.chance or 0.0, -x.open_repairs, x.equipment))
