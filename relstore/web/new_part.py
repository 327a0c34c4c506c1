"""Adding a typed part. Unlike a file's row, it brings no count of the stock."""

from relstore.etl.submission import Entry, _batch
from relstore.store.write.parts import Parts
from relstore.store.write.rows import Columns
from relstore.store.write.typed import enter
from relstore.web import site
from relstore.web.forms import Form
from relstore.web.messages import in_words


class _Uncounted(Parts):
    def insert(self, columns: Columns) -> None:
        super().insert(columns | {"on_hand": [None], "counted_at": [None]})


def add_part(form: Form, entry: Entry) -> bool:
    done = enter(site.store(), _Uncounted, _batch(entry), by=site.who())
    for fault in done.faults:
        form.errors.setdefault(fault.field, in_words(fault))
    return not done.refused
