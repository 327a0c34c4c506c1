"""What is known, and what was found wrong, while a batch is held against the store."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from relstore.columns import Coded, each
from relstore.errors import Fault, Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.shell import quoted
from relstore.store.write.catalog import Catalog, Names


@dataclass(frozen=True, slots=True)
class Source:
    """The file that a batch came from."""

    file: str
    sha256: str
    options: str  # JSON; its "origins" name the column or constant that supplied each field
    rows: Sequence[int]


@dataclass(slots=True)
class Draft:
    connection: Connection
    catalog: Catalog
    now: datetime
    source: Source | None  # None for typed values
    create_missing: bool
    faults: dict[tuple[int, str], Fault] = field(default_factory=dict)
    warnings: list[Fault] = field(default_factory=list)

    @property
    def typed(self) -> bool:
        return self.source is None

    def row(self, index: int) -> int | None:
        return self.source.rows[index] if self.source else None

    def fault(self, index: int, field: str, cause: str, mend: str) -> None:
        """A cell's first fault is the one to mend: later ones follow from it."""
        self.faults.setdefault((index, field), Fault(index, field, cause, mend))

    def warn(self, index: int, field: str, cause: str, mend: str = "") -> None:
        self.warnings.append(Fault(index, field, cause, mend))

    def reserve(self, names: Names, name: str, index: int, field: str, **details: Any) -> int:
        record = names.reserve(name, **details)
        if twin := names.twin(record):
            self.warn(
                index,
                field,
                mark("looks like another name, but is in other letters (Cyrillic and Latin, say)"),
                _kept_apart(twin),
            )
        elif twin := names.twin_but_for_zeros(record):
            cause = Reworded(
                "looks like another name, but for leading zeros (which spreadsheets drop)",
                mark("differs from another name only in leading zeros"),
            )
            mend = _kept_apart(twin)
            self.warn(index, field, cause, mend)
        return int(record["id"])

    def create(self, names: Names, name: str, index: int, field: str, **details: Any) -> int:
        new_id = self.reserve(names, name, index, field, **details)
        record = names.records[new_id]
        names.created.append(record)
        if self.source and field == "subsystem" and (twin := names.twin_but_for_ending(record)):
            option = quoted(f"subsystem:{record['name']}={twin}")
            mend = f"if they are one, undo this import and add --value {option}"
            self.warn(index, field, f'kept apart from the subsystem "{twin}"', mend)
        return new_id

    def ids(
        self, names: Names, field: str, column: Sequence[Any], at: Sequence[int]
    ) -> Sequence[Any]:
        """The ids of names that need no more than a name to be created."""
        found: dict[str | None, int | None] = {None: None}
        coded = Coded.of(column)
        for place, name in coded.firsts():
            if name is not None:
                found[name] = names.find(name) or self.create(names, name, at[place], field)
        return each(found.__getitem__, coded)


def _kept_apart(twin: str) -> str:
    plain = Phrase(mark('if you mean "{name}", spell it the same'), name=twin)
    return Reworded(f'it was kept apart from "{twin}"; if they are one, spell them alike', plain)
