"""`relstore sql`"""

import csv
import io
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from relstore.cli.common import AsJson, Db, plain, print_json, print_table
from relstore.errors import RelstoreError


def sql(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One SELECT statement.")],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Run a read-only query.

    Example: relstore sql "select subsystem, failures, mtbf from v_indicators"
    """
    from relstore.store.query import run_query

    if as_csv and as_json:
        raise RelstoreError("--json and --csv were both given. Choose one.")
    with run_query(db, query) as (names, rows):
        if as_json:
            print_json([dict(zip(names, row, strict=True)) for row in rows])
        elif as_csv:
            _print_csv(names, rows)
        elif names:
            print_table(names, rows)


def _print_csv(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from relstore.sheets.guard import inert

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="")
    writer = csv.writer(sys.stdout)
    writer.writerow(map(inert, names))
    writer.writerows([inert(x) if isinstance(x, str) else plain(x) for x in row] for row in rows)
