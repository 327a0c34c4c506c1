"""`relstore sql`"""

import csv
import math
import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

import typer

from relstore.answers.values import plain
from relstore.cli.options import AsJson, Db
from relstore.cli.output import json_text, print_table, verbatim
from relstore.errors import RelstoreError

_MEASURED = 1000  # rows of a table that are held at once, to find the widths of its columns


def sql(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One SELECT statement.")],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="Stop the query after this long; 0 for never.")
    ] = 30,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Run a read-only query.

    v_failures has a row for each failure, with its year and month. After `relstore analyze`,
    v_indicators has each subsystem's figures, and v_monthly each month's usage. The manual's
    sql.md lists every view, and queries.md has worked questions.

    Example: relstore sql "select subsystem, failures, mtbf from v_indicators"
    """
    from relstore.store.sql.query import run_query

    if as_csv and as_json:
        raise RelstoreError("--json and --csv were both given. Choose one.")
    if not 0 <= timeout < math.inf:
        raise RelstoreError(f"--timeout {timeout:g} is no time. Give seconds, or 0 for no limit.")
    with run_query(db, query, timeout=timeout) as (names, found, _):
        rows = ([_as_on_sqlite(value) for value in row] for row in found)
        if as_json:
            _print_json(names, rows)
        elif as_csv:
            _print_csv(names, rows)
        elif names:
            print_table(names, rows, at_once=_MEASURED)


def _as_on_sqlite(value: Any) -> Any:
    """So that a script reads the same text from either engine."""
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)  # the session is in UTC
    if isinstance(value, Decimal):
        return int(value) if value.as_tuple().exponent == 0 else float(value)
    return int(value) if isinstance(value, bool) else value


def _print_json(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """A failure leaves the list open, so that no reader takes a part for the whole."""
    sys.stdout.write("[")
    for index, row in enumerate(rows):
        sys.stdout.write(", " * (index > 0) + json_text(dict(zip(names, row, strict=True))))
    print("]")


def _print_csv(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from relstore.sheets.guard import inert

    writer = csv.writer(verbatim())
    writer.writerow(map(inert, names))
    writer.writerows([inert(x) if isinstance(x, str) else plain(x) for x in row] for row in rows)
