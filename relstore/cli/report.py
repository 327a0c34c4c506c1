"""`relstore report`"""

from pathlib import Path
from typing import Annotated

import typer

from relstore.cli.common import AsJson, AsOf, Db, as_of_day, print_json, say


def report(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Which report: fleet or spares.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")] = Path("out"),
    as_of: AsOf = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write a report as HTML and PDF, analysing first if needed.

    Example: relstore report fleet --out out
    """
    from relstore.reporting.issue import write_report
    from relstore.store.database import Store

    day = as_of_day(as_of)
    with Store(db) as store:
        written = write_report(store, name, out, as_of=day, tell=say)
    if written.problem:
        say(written.problem)
    if as_json:
        print_json({"files": written.files, "problem": written.problem})
    else:
        for path in written.files:
            print(f"Wrote {path}")
