"""Subsystems: a tree for each type."""

from collections.abc import Mapping, Sequence
from typing import Any

from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import USAGE
from relstore.store.tables.facts import Subsystem
from relstore.store.vocabulary import ACTIONS, name_key
from relstore.store.write.kind import Attribute, NamedKind
from relstore.store.write.placeholders import blanked
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.units import subsystem_ids
from relstore.store.write.usage import convert_lives


class Subsystems(NamedKind):
    name = "subsystems"
    noun = "subsystem"
    model = Subsystem
    to_rename = "use `relstore subsystem set OLD --name NEW`"
    attributes = (
        Attribute("type", "name", "type_id", required=True),
        Attribute("subsystem", "name", "name", required=True),
        Attribute("parent", "name", "parent_id"),
        Attribute("usual_action", "choice", choices=ACTIONS, default="repair"),
        Attribute("part", "name", "part_id"),
        Attribute("mtbf", "number", zero=False, measure=USAGE),
        Attribute("mttr", "number", measure="h"),
        Attribute("overhaul_life", "number", zero=False, measure=USAGE),
        Attribute("service_every", "number", zero=False, measure=USAGE),
        Attribute("service_every_days", "number", zero=False, measure="d"),
        Attribute("planned_cost", "money"),
        Attribute("failure_cost", "money"),
    )
    _types: Sequence[Any]  # each row's type

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        super().tidy(given, at)
        self._types = self.draft.ids(self.catalog.types, "type", given["type"], at)
        lives = [x.field for x in self.attributes if x.measure == USAGE]
        convert_lives(self.draft, given, lives, self._types, at)
        if "parent" in given:
            names = {x["key"] for x in self.names.records.values()}
            names.update(map(name_key, filter(None, given["subsystem"])))
            given["parent"] = blanked(self.draft, "parent", given["parent"], at, names)

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        draft, values = self.draft, rows.values
        types = values["type_id"] = self._types
        self.identify(given["subsystem"], rows, types)
        if "parent" in given:
            values["parent_id"] = subsystem_ids(draft, "parent", given["parent"], types, rows.at)
        if "part" in given:
            values["part_id"] = draft.ids(self.catalog.parts, "part", given["part"], rows.at)
        return self.once_each(rows)

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        names = self.catalog.subsystems
        parents = {key: record.get("parent_id") for key, record in names.records.items()}
        parents.update(zip(rows.ids, rows.column("parent_id"), strict=True))
        for index, start in zip(rows.at, rows.ids, strict=True):
            path: dict[Any, None] = {}
            node = start
            while node is not None and node not in path:
                path[node] = None
                node = parents[node]
            if node is not None and node == start:
                cycle = " in ".join(f'"{names.name(x)}"' for x in [*list(path)[:8], start])
                mend = Reworded(
                    f"change one parent of {cycle}", mark("choose another, or leave it blank")
                )
                self.draft.fault(
                    index, "parent", mark("the subsystem would be part of itself"), mend
                )

    def address(self, record: Record) -> str:
        return f"subsystem:{self.catalog.types.name(record['type_id'])}/{record['name']}"

    def find(self, address: str) -> int | None:
        # Either name may itself hold a slash.
        cuts = (at for at, sign in enumerate(address) if sign == "/")
        found = (
            self.names.find(address[x + 1 :], self.catalog.types.find(address[:x])) for x in cuts
        )
        return next(filter(None, found), None)

    def insert(self, columns: Columns) -> None:
        # Parents are set afterwards, because one may come later in the file.
        parents = zip(columns["id"], columns.pop("parent_id", ()), strict=False)
        super().insert(columns)
        self.update({child: {"parent_id": parent} for child, parent in parents if parent})
