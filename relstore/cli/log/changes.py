"""`relstore log correct`, `void` and `show`"""

from typing import Annotated

import typer

from relstore.cli.file_options import Dates, DecimalMark, read_options
from relstore.cli.log.options import Record
from relstore.cli.log.output import print_logged, print_story
from relstore.cli.options import AsJson, By, Db, Reason, option


def correct(
    record: Record,
    sets: Annotated[
        list[str] | None,
        option("--set", "FIELD=VALUE", "A new value; FIELD= clears it. May be repeated."),
    ] = None,
    reason: Reason = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Change fields of a record. Its earlier values are kept.

    RECORD may also be equipment:TAG, fleet:NAME or subsystem:TYPE/NAME.

    Example: relstore log correct W17 --set meter=72000 --reason "A digit too many"
    """
    from relstore.etl import log
    from relstore.store.database import Store

    options = read_options(sets=sets, dates=dates, decimal=decimal)
    with Store(db) as store:
        logged = log.correct(store, record, options, by, reason)
    print_logged(logged, "Corrected", as_json)


def void(
    record: Record,
    undo: Annotated[bool, typer.Option("--undo", help="Bring a void record back.")] = False,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Take a record out of every figure, without erasing it.

    Example: relstore log void W17 --reason "Entered twice"
    """
    from relstore.etl import log
    from relstore.store.database import Store

    with Store(db) as store:
        logged = log.void(store, record, undo, by, reason)
    print_logged(logged, "Brought back" if undo else "Voided", as_json)


def show(record: Record, db: Db = None, as_json: AsJson = False) -> None:
    """Print a record, and who changed it, when and why.

    RECORD may also be equipment:TAG, fleet:NAME or subsystem:TYPE/NAME.

    Example: relstore log show W17
    """
    from relstore.etl import log
    from relstore.store.database import Store

    with Store(db) as store:
        story = log.show(store, record)
    print_story(story, as_json)
