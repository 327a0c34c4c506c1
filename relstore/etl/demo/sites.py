"""What the demo's three logs have in common."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from random import Random

from relstore.etl.demo import fleet
from relstore.etl.demo.fleet import Row

END = datetime.combine(fleet.LAST_DAY, time.max)
_STOCK_FIELDS = ("part", "cost", "lead_time_days", "on_hand", "shelf_life_days")


@dataclass(frozen=True)
class Part:
    """A subsystem with a Weibull life in running hours."""

    name: str
    shape: float
    scale_hours: float

    def life(self, random: Random) -> float:
        return random.weibullvariate(self.scale_hours, self.shape)


def stamp(moment: datetime) -> str:
    """Blank for what has yet to happen."""
    return f"{moment:%Y-%m-%d %H:%M}" if moment <= END else ""


def row_of(names: Sequence[str], values: Sequence[object]) -> Row:
    return dict(zip(names, map(str, values), strict=True))


def stock(parts: Iterable[Sequence[object]]) -> list[Row]:
    counted = {"counted_at": f"{fleet.LAST_DAY} 23:00"}
    return [row_of(_STOCK_FIELDS, part) | counted for part in parts]


def site(name: str) -> Row:
    # Work goes on round the clock, so the site keeps a time that never changes.
    return {"fleet": name, "timezone": "UTC", "currency": fleet.CURRENCY}


def units(tags: Iterable[str], type_name: str, site_name: str, in_service: datetime) -> list[Row]:
    since = dict.fromkeys(["in_service", "records_from"], str(in_service.date()))
    return [
        {"equipment": tag, "type": type_name, "fleet": site_name, "unit": "h", **since}
        for tag in tags
    ]
