"""Fleets."""

import re
from collections.abc import Mapping, Sequence
from zoneinfo import ZoneInfo

from relstore.errors import RelstoreError, Reworded
from relstore.language import mark
from relstore.store import zones
from relstore.store.tables.facts import Fleet
from relstore.store.write.draft import Draft
from relstore.store.write.kind import Attribute, NamedKind
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.times import ZONE_CHANGED, renew_days
from relstore.store.write.units import has_records


class Fleets(NamedKind):
    name = "fleets"
    noun = "fleet"
    model = Fleet
    attributes = (
        Attribute("fleet", "name", "name", required=True),
        Attribute("timezone"),
        Attribute("currency"),
    )

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self._new_zones: dict[int, ZoneInfo] = {}

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        for field, tidy in (("timezone", self._zone), ("currency", self._currency)):
            if field in given:
                pairs = zip(at, given[field], strict=True)
                given[field] = [text and tidy(index, text) for index, text in pairs]

    def _zone(self, index: int, text: str) -> str | None:
        try:
            return zones.canonical(text)
        except RelstoreError as error:
            mend = Reworded(
                str(error).rpartition("time zone. ")[2],
                mark("use a name such as Europe/Kyiv or UTC"),
            )
            self.draft.fault(index, "timezone", mark("not a time zone"), mend)
            return None

    def _currency(self, index: int, text: str) -> str:
        if not re.fullmatch("[A-Za-z]{3}", text):
            mend = mark("write its three letters, as in EUR, USD or UAH")
            self.draft.fault(index, "currency", mark("not a currency code"), mend)
        return text.upper()

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        self.identify(given["fleet"], rows)
        return self.once_each(rows)

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        usual = self.catalog.store_zone.key
        for index, fleet, zone in zip(rows.at, rows.ids, rows.column("timezone"), strict=True):
            if fleet in stored and (zone or usual) != (stored[fleet]["timezone"] or usual):
                units = [
                    unit["id"]
                    for unit in self.catalog.equipment.records.values()
                    if unit["fleet_id"] == fleet
                ]
                self._new_zones |= dict.fromkeys(units, ZoneInfo(zone or usual))
                if has_records(self.connection, units):
                    self.draft.warn(index, "timezone", *ZONE_CHANGED)

    def update(self, changes: Mapping[int, Record]) -> None:
        super().update(changes)
        renew_days(self.connection, self._new_zones)
