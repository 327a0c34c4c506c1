"""Gathering a run's findings."""

import json
from dataclasses import dataclass, field
from typing import Any

from relstore.etl.findings.of_operations import OPERATION_KINDS
from relstore.etl.findings.of_records import RECORD_KINDS
from relstore.phrases import Phrase, encode

# The warnings first.
KINDS = dict(
    sorted((RECORD_KINDS | OPERATION_KINDS).items(), key=lambda item: item[1].level != "warning")
)
_SIZES = ("off", "days", "count")


@dataclass
class Findings:
    """Gathers one equipment type's findings as rows of the `findings` table."""

    type_id: int
    rows: list[dict[str, Any]] = field(default_factory=list)

    def worst_first(self) -> list[dict[str, Any]]:
        """A report shows the first few of each kind."""

        def size(row: dict[str, Any]) -> float:
            details = json.loads(row["details"])
            return float(next((details[key] for key in _SIZES if key in details), 0))

        return sorted(self.rows, key=size, reverse=True)

    def add(
        self,
        code: str,
        *,
        equipment_id: int | None = None,
        subsystem_id: int | None = None,
        record: str | None = None,
        **details: Any,
    ) -> None:
        kind = KINDS[code]
        values = {name: encode(value) for name, value in details.items()}
        self.rows.append(
            {
                "code": code,
                "level": kind.level,
                "type_id": self.type_id,
                "equipment_id": equipment_id,
                "subsystem_id": subsystem_id,
                "record": record,
                "message": Phrase(kind.message, **details),
                "details": json.dumps(values, ensure_ascii=False),
            }
        )
