"""`relstore import`"""

from dataclasses import replace
from typing import Annotated

import typer

from relstore.cli.file_options import (
    Dates,
    DecimalMark,
    Encoding,
    Maps,
    Sets,
    Sheets,
    Wheres,
    read_options,
)
from relstore.cli.options import AsJson, By, Db, DryRun, Kind
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError


def import_file(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A CSV file or workbook; - for standard input.")
    ],
    kind: Kind = None,
    profile: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="A stored profile, or a .toml file. Other options override it."
        ),
    ] = None,
    save_profile: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Keep these options as a profile, if the file loads."),
    ] = None,
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    values: Annotated[
        list[str] | None,
        typer.Option(
            "--value",
            metavar="FIELD:TEXT=VALUE",
            help="Read a text as another, as in kind:PM01=failure. May be repeated.",
        ),
    ] = None,
    sheets: Sheets = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    create_missing: Annotated[
        bool | None,
        typer.Option(
            "--create-missing/--no-create-missing",
            show_default=False,
            help="Create unknown equipment and subsystems. New equipment takes its type from a "
            "column or --set type=TYPE, and counts km or hours if the meter's heading says so.",
        ),
    ] = None,
    skip_bad: Annotated[
        bool,
        typer.Option("--skip-bad", help="Store the good rows, and write the bad ones to a file."),
    ] = False,
    rejects: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="A new .csv or .xlsx file for the rows that --skip-bad rejects. "
            "Default: NAME.rejected.csv or .xlsx, in the working folder.",
        ),
    ] = None,
    dry_run: DryRun = False,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Load a table. Loading it again adds nothing.

    Give --kind, or a --profile. If any row is bad, the bad rows are listed and nothing is stored.
    --dry-run shows how the file is understood.

    Example: relstore import jobs.csv --kind events --map occurred_at=Date
    """
    from relstore.cli.import_output import print_refusal, print_result
    from relstore.etl.importing import files as imports
    from relstore.etl.importing import profiles
    from relstore.etl.importing.preview import UnfitError
    from relstore.etl.importing.profile import value_maps
    from relstore.store.database import Store

    if rejects is not None and not skip_bad:
        raise RelstoreError("--rejects names the file that --skip-bad writes. Add --skip-bad.")
    options = read_options(maps, sets, wheres, dates, decimal, encoding, sheets)
    try:
        with shown_progress("Reading"), Store(db) as store:
            result = imports.import_file(
                store,
                file,
                kind,
                replace(options, values=value_maps(values or ())),
                create_missing=create_missing,
                skip_bad=skip_bad,
                dry_run=dry_run,
                by=by,
                profile=None if profile is None else profiles.find(store, profile),
                save_as=save_profile,
                rejects_to=rejects or "",
            )
    except UnfitError as refused:
        print_refusal(refused, as_json)
        raise
    print_result(result, as_json)
