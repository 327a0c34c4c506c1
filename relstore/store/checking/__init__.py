"""Verifying a store without changing it. Private."""

from collections.abc import Callable, Iterable

from sqlalchemy import Connection

from relstore.progress import through
from relstore.store import database, diagnosis
from relstore.store.checking import history, records, structure
from relstore.store.checking.flaw import Flaw

_Check = Callable[[Connection], Iterable[Flaw]]
# A stage relies on what the stages before it have verified.
_STAGES: tuple[tuple[_Check, ...], ...] = (
    (structure.pages,),
    (structure.schema,),
    (structure.constraints, structure.references, structure.values, structure.view_queries),
    (
        structure.sequences,
        records.keys,
        records.local_days,
        records.cycles,
        history.corrections,
        history.imports,
        history.runs,
        history.issued_files,
    ),
)


def check(location: str | None) -> tuple[str, list[Flaw]]:
    """The store's name, and the faults of the first stage that has any."""
    name = database.describe(database.resolve(location))
    try:
        with database.Store(location, read_only=True) as store, store.reading() as connection:
            for number, stage in enumerate(_STAGES, 1):
                checks = through(f"Checking, stage {number} of {len(_STAGES)}", stage)
                if flaws := [flaw for each in checks for flaw in each(connection)]:
                    return name, flaws
    except diagnosis.DamagedError as error:
        return name, [Flaw("damaged", f"The store is damaged: {error.cause}.", diagnosis.RESTORE)]
    return name, []
