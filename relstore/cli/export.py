"""`relstore export` and `relstore template`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from relstore.cli.options import KINDS, AsJson, Db, Force, Kind
from relstore.cli.output import print_json, say, verbatim
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError
from relstore.shell import quoted

KindArgument = Annotated[
    str | None, typer.Argument(metavar="KIND", help=f"{KINDS}.", show_default=False)
]
FileArgument = Annotated[
    str | None, typer.Argument(metavar="FILE", help="The same as --out.", show_default=False)
]


def export(
    first: KindArgument = None,
    second: FileArgument = None,
    kind: Kind = None,
    out: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A .csv or .xlsx file. Default: standard output."),
    ] = None,
    form: Annotated[
        str | None,
        typer.Option("--format", metavar="csv|xlsx", help="Default: by the file's extension."),
    ] = None,
    force: Force = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write the records of one kind as a table that loads again.

    As in import, FILE may come first, with --kind.

    Example: relstore export events --out events.xlsx
    """
    from relstore.etl import exports
    from relstore.etl.importing.fields import kind_named
    from relstore.store.database import Store

    name, file = _kind_and_file(first, second, kind, out)
    described, file = kind_named(name), None if file == "-" else file
    workbook = _format(file, form) == "xlsx"
    if file is None and (workbook or as_json):
        option = "--format xlsx" if workbook else "--json"
        raise RelstoreError(f"{option} needs a file to write. Name one with --out.")
    with Store(db, read_only=True) as store:
        if store.simulated:
            say("These records are simulated.")
        if file is None:
            # Rows that scroll by are their own progress.
            with shown_progress("Exporting", quiet=sys.stdout.isatty()):
                exports.export_text(store, described, verbatim())
            return
        with shown_progress("Exporting"):
            rows = exports.export_file(store, described, file, workbook=workbook, replace=force)
    if as_json:
        print_json({"file": file, "kind": described.name, "rows": rows})
    else:
        say(f"Wrote {rows:,} {'row' if rows == 1 else 'rows'} to {file}.")


def template(
    first: KindArgument = None,
    second: FileArgument = None,
    kind: Kind = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="An .xlsx file. Default: KIND.xlsx.")
    ] = None,
    force: Force = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write an empty workbook to fill in and import.

    Its drop-down lists hold the names in the store.

    Example: relstore template events --out log.xlsx
    """
    from relstore.etl.forms import write_form
    from relstore.etl.importing.fields import kind_named
    from relstore.store.database import Store

    name, file = _kind_and_file(first, second, kind, out)
    described = kind_named(name)
    file = file or f"{described.name}.xlsx"
    if Path(file).suffix.lower() != ".xlsx":
        raise RelstoreError(f"A template is a workbook, and {file} is not. End its name in .xlsx.")
    with Store(db, read_only=True) as store:
        write_form(store, described, file, replace=force)
    if as_json:
        print_json({"file": file, "kind": described.name})
    else:
        command = f"relstore import {quoted(file)} --kind {described.name}"
        say(f"Wrote {file}. Fill it in, then run: {command}")


def _kind_and_file(
    first: str | None, second: str | None, kind: str | None, out: str | None
) -> tuple[str, str | None]:
    words = [word for word in (kind, first, second) if word is not None]
    if not words or (kind is None and Path(words[0]).suffix):
        raise RelstoreError(f"Say which kind of record, with --kind: {KINDS}.")
    files = [file for file in (*words[1:], out) if file is not None]
    if len(files) > 1:
        raise RelstoreError(f"Both {files[0]} and {files[1]} name the file to write. Give one.")
    if files == [""]:
        raise RelstoreError("The name of the file is empty. Give one with --out.")
    return words[0], next(iter(files), None)


def _format(file: str | None, form: str | None) -> str:
    suffix = Path(file or "").suffix.lower().lstrip(".")
    chosen = (form or (suffix if file else "csv")).lower()
    if chosen not in ("csv", "xlsx"):
        if form:
            raise RelstoreError(f"--format {form} is not known. Give csv or xlsx.")
        raise RelstoreError(
            f"Cannot tell the format of {file}. End its name in .csv or .xlsx, or add --format."
        )
    if suffix in ("csv", "xlsx", "xls", "ods") and suffix != chosen:
        raise RelstoreError(f"--format {chosen} does not fit {file}. End its name in .{chosen}.")
    return chosen
