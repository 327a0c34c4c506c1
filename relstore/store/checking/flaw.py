"""What a check reports."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Select, func, select

from relstore import spelling

_SHOWN = 5
REBUILD = (
    "Make the store anew from its own records: `relstore backup ARCHIVE`, "
    "then `relstore restore ARCHIVE --db NEW`."
)
TAKE_BACK = (
    "If these rows were changed with SQL, take that change back; else load the latest backup "
    "into a new store with `relstore restore ARCHIVE --db NEW`."
)


@dataclass(frozen=True)
class Flaw:
    check: str
    fault: str
    mend: str


def listed(items: Sequence[Any], count: int | None = None) -> str:
    return spelling.listed(items, _SHOWN, total=count)


def of_rows(
    connection: Connection,
    query: Select[*tuple[Any, ...]],
    check: str,
    fault: str,
    mend: str = TAKE_BACK,
) -> Iterator[Flaw]:
    """One flaw for all the rows that the query finds, named by its columns."""
    found = query.subquery()
    if count := connection.scalar(select(func.count()).select_from(found)):
        rows = connection.execute(select(found).order_by(*found.c).limit(_SHOWN))
        names = ["/".join(map(str, row)) for row in rows]
        yield Flaw(check, f"{fault}: {listed(names, count)}.", mend)
