"""Whole columns of times are held against zoneinfo, one time after another."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from relstore.store.write import times
from relstore.store.write.draft import Draft

# Clocks that change at night, at midnight, by half an hour and by a whole day, and never.
ZONES = ["Europe/Kyiv", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia", "UTC"]


@pytest.mark.parametrize("year", [1950, 2011])
def test_every_hour_of_a_year_in_several_zones(year, monkeypatch):
    monkeypatch.setattr(times, "_ROWS_AT_ONCE", 10_000)
    hours = [datetime(year, 1, 1, 0, 10) + timedelta(hours=n) for n in range(366 * 24)]
    local = [x.replace(tzinfo=ZoneInfo(zone)) for x in hours for zone in ZONES]
    zones = [x.tzinfo for x in local] + [ZoneInfo(ZONES[0])] * 2
    stated = datetime.fromisoformat("2020-01-01T23:30-03:00")
    written = [*(x.replace(tzinfo=None) for x in local), None, stated]
    draft = Draft(None, None, datetime(2025, 1, 1, tzinfo=UTC), None, False)

    found = times.instants(draft, "at", written, zones, range(len(written)))

    assert list(found) == [*(x.astimezone(UTC) for x in local), None, stated]
    unclear = [at for at, x in enumerate(local) if x.utcoffset() != x.replace(fold=1).utcoffset()]
    assert [warning.index for warning in draft.warnings] == unclear != []
    days = [x and x.astimezone(zone).date() for x, zone in zip(found, zones, strict=True)]
    assert list(times.local_days(found, zones)) == days
