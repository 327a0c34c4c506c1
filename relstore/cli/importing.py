"""`relstore import`"""

from typing import Annotated

import typer

from relstore.cli.common import AsJson, Db, print_json, say
from relstore.cli.file_options import Dates, DecimalMark, Encoding, Maps, Sets, Wheres, read_options

By = Annotated[
    str | None,
    typer.Option("--by", metavar="NAME", help="Who makes this entry. Default: your login name."),
]


def import_file(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A table with a row of headings.")],
    kind: Annotated[
        str,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="fleets, equipment, subsystems, parts, readings, operations, events or "
            "inspections.",
        ),
    ],
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    create_missing: Annotated[
        bool,
        typer.Option(
            "--create-missing",
            help="Create unknown equipment and subsystems. New equipment needs --set type=NAME.",
        ),
    ] = False,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Store the good rows, and list the bad ones.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Check and count, but store nothing.")
    ] = False,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Load a table. Loading it again adds nothing.

    If any row is bad, the bad rows are listed and nothing is stored.

    Example: relstore import jobs.csv --kind events --map occurred_at=Date
    """
    from relstore.etl import imports
    from relstore.store.database import Store

    with Store(db) as store:
        result = imports.import_file(
            store,
            file,
            kind,
            read_options(maps, sets, wheres, dates, decimal, encoding),
            create_missing=create_missing,
            skip_bad=skip_bad,
            dry_run=dry_run,
            by=by,
        )
    for warning in result.warnings:
        say(warning if warning.startswith("Rejected: ") else f"Warning: {warning}")
    for line in result.created:
        say(line)
    if dry_run:
        say("This was a dry run: nothing was stored.")
    counts = {name: getattr(result, name) for name in ("added", "updated", "unchanged", "rejected")}
    if as_json:
        print_json(counts | {"warnings": result.warnings})
    else:
        print(", ".join(f"{count:,} {name}" for name, count in counts.items()) + ".")
