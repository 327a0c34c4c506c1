"""Several steps on a store that stand or fall together."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from relstore.store.database import Store


@contextmanager
def one_transaction(store: Store) -> Iterator[Store]:
    """A store whose writes are committed on leaving, and all dropped if anything raises."""
    with store.writing() as connection:
        yield _Held(store, connection)


class _Held(Store):
    def __init__(self, store: Store, connection: Connection) -> None:
        vars(self).update(vars(store))
        self._held = connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        yield self._held

    writing = reading
