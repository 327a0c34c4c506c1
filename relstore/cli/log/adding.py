"""From the options of a `relstore log` command to a new record."""

from relstore.cli.file_options import read_options
from relstore.cli.log.output import print_logged


def given(**values: str | None) -> dict[str, str]:
    return {field: text for field, text in values.items() if text is not None}


def add_record(
    kind: str,
    values: dict[str, str],
    dates: str | None,
    decimal: str | None,
    by: str | None,
    db: str | None,
    as_json: bool,
) -> None:
    from relstore.etl import log
    from relstore.store.database import Store

    options = read_options(dates=dates, decimal=decimal)
    with Store(db) as store:
        logged = log.add(store, kind, values, options, by)
    print_logged(logged, "Recorded", as_json)
