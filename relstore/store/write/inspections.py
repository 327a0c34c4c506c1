"""Inspections, each with at most one measured parameter."""

from collections.abc import Iterable, Mapping, Sequence

from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import ANY, Measured
from relstore.store.tables.upkeep import Inspection
from relstore.store.vocabulary import name_key
from relstore.store.write.draft import Draft
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.placeholders import blanked
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.times import instants, zones_of
from relstore.store.write.units import DETAILS, equipment_ids, subsystem_ids, type_ids_of

_PASSED = dict.fromkeys(("yes", "pass", "passed", "ok", "true", "y", "1", "x"), "yes")
_PASSED |= dict.fromkeys(("no", "fail", "failed", "false", "n", "0"), "no")


class Inspections(Kind):
    name = "inspections"
    noun = "inspection"
    model = Inspection
    attributes = (
        Attribute("equipment", "name", "equipment_id", required=True),
        Attribute("subsystem", "name", "subsystem_id", required=True),
        Attribute("inspected_at", "instant", required=True),
        Attribute("inspected_time", "time", "inspected_at"),
        Attribute("parameter", "name"),
        Attribute("value", "number", negative=True, measure=ANY),
        Attribute("limit", "number", "limit_value", negative=True, measure=ANY),
        # No flag, since logs also write pass, fail and ok.
        Attribute("passed", "choice", choices=tuple(_PASSED)),
    )
    for_creation = DETAILS
    when = "inspected_at"
    identity = ("equipment", "subsystem", "inspected_at", "parameter", "value")
    refinements = ("inspected_time",)
    derived = ("type_id",)

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self._parameters: dict[int, str | None] = {}  # by the index of the row

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        self._check_units(given, at)
        super().tidy(given, at)
        if "passed" in given:
            given["passed"] = list(map(_PASSED.get, given["passed"]))
        if "parameter" in given:
            given["parameter"] = blanked(self.draft, "parameter", given["parameter"], at)
            self._parameters = dict(zip(at, given["parameter"], strict=True))

    def _check_units(self, given: Columns, at: Sequence[int]) -> None:
        """No unit is stored, so a parameter's values and limits must all be in one."""
        units: dict[str, str] = {}
        parameters = given.get("parameter") or [None] * len(at)
        for field in filter(given.__contains__, ("value", "limit")):
            for index, parameter, number in zip(at, parameters, given[field], strict=True):
                # Above a measurement, "min" is the least value, and no unit.
                if type(number) is Measured and number.unit != "min":
                    usual = units.setdefault(name_key(parameter or ""), number.unit)
                    if number.unit != usual:
                        cause = Reworded(
                            f"in {number.unit}, but the parameter is also given in {usual}",
                            mark("the value and the limit are in different units"),
                        )
                        self.draft.fault(
                            index,
                            field,
                            cause,
                            Reworded(
                                "give each parameter one unit", mark("give both in the same one")
                            ),
                        )

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        draft, values, at = self.draft, rows.values, rows.at
        units = values["equipment_id"] = equipment_ids(draft, given, at)
        types = type_ids_of(self.draft, units)
        values["subsystem_id"] = subsystem_ids(draft, "subsystem", given["subsystem"], types, at)
        if "inspected_at" in given:
            zones = zones_of(self.catalog, units)
            values["inspected_at"] = instants(
                draft, "inspected_at", given["inspected_at"], zones, at
            )
        if "parameter" in given:
            values["parameter"] = given["parameter"]
        return rows

    def load(self, ids: Iterable[int]) -> dict[int, Record]:
        records = super().load(ids)
        for record in records.values():
            record["passed"] = {True: "yes", False: "no"}.get(record["passed"])
        return records

    def reconcile(self, stored: Record, given: Record) -> None:
        if not self.draft.typed and _alike(given.get("parameter"), stored["parameter"]):
            given["parameter"] = stored["parameter"]  # it keeps its first spelling

    def warn_of_rival(self, index: int, record: Record) -> None:
        if _alike(self._parameters.get(index), record["parameter"]):
            super().warn_of_rival(index, record)

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        rows.values["type_id"] = type_ids_of(self.draft, rows.values["equipment_id"])

    def insert(self, columns: Columns) -> None:
        if "passed" in columns:
            columns = columns | {"passed": list(map(_flag, columns["passed"]))}
        super().insert(columns)

    def update(self, changes: Mapping[int, Record]) -> None:
        super().update(
            {
                key: new | {"passed": _flag(new["passed"])} if "passed" in new else new
                for key, new in changes.items()
            }
        )


def _alike(one: str | None, other: str | None) -> bool:
    return name_key(one or "") == name_key(other or "")


def _flag(word: str | None) -> bool | None:
    return None if word is None else word == "yes"
