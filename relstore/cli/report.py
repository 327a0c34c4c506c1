"""`relstore report`, `reports` and `run`"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from relstore.answers.values import as_of_day
from relstore.cli.options import AsJson, AsOf, Db, Definitions, DryRun, check_definitions
from relstore.cli.output import print_json, print_table, say
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError
from relstore.periods import Period

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")]
Lang = Annotated[
    str | None, typer.Option(metavar="en|uk", help="English or Ukrainian. Default: as defined.")
]


def report(
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME", help="fleet, bunkering, spares, equipment, or your own."),
    ] = None,
    period: Annotated[
        str | None,
        typer.Option(
            metavar="P", help="A year, quarter, month or week: 2025, 2025-Q2, 2025-04 or 2025-W14."
        ),
    ] = None,
    lang: Lang = None,
    out: Out = Path("out"),
    as_of: AsOf = None,
    equipment: Annotated[
        str | None, typer.Option(metavar="TAG", help="The unit of the report `equipment`.")
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="html|pdf|xlsx", help="Only this one. May be repeated."),
    ] = None,
    issued: Annotated[
        int | None,
        typer.Option(metavar="ID", help="In place of NAME: render an issued report again."),
    ] = None,
    definitions: Definitions = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write a report as HTML, PDF and a workbook, analysing first if needed.

    Example: relstore report fleet --period 2025-04 --lang uk --out out
    """
    from relstore.reporting.issue import Choices, write_again, write_report
    from relstore.store.database import Store

    if issued is not None and (name or period or as_of or equipment):
        raise RelstoreError(
            "--issued gives a report as it was. Leave out NAME, --period, --as-of and --equipment."
        )
    day, within = as_of_day(as_of), None if period is None else Period.parse(period)
    formats = [each.strip().lower() for given in formats or () for each in given.split(",")]
    choices, out = Choices(lang and lang.lower(), formats, equipment), out.expanduser()
    check_definitions(definitions)
    with shown_progress("Preparing the report"), Store(db) as store:
        if issued is not None:
            written = write_again(store, issued, out, choices=choices, definitions=definitions)
        elif name:
            written = write_report(
                store, name, out, as_of=day, period=within, choices=choices,
                definitions=definitions, tell=say,
            )  # fmt: skip
        else:
            raise RelstoreError("Name the report, as in: relstore report fleet")
    if written.problem:
        say(written.problem)
    if as_json:
        print_json(asdict(written))
    else:
        for path in written.files:
            print(f"Wrote {path}")


def reports(db: Db = None, as_json: AsJson = False) -> None:
    """List the reports that were issued, the newest first.

    Example: relstore reports
    """
    from relstore.store.database import Store
    from relstore.store.issued import read_issued

    with Store(db, read_only=True) as store:
        found = read_issued(store)
    names = ("id", "period", "language", "equipment", "as_of", "run_id", "issued_at", "scheduled")
    rows = [{"report": x.name} | {name: getattr(x, name) for name in names} for x in found]
    if as_json:
        print_json(rows)
    elif rows:
        print_table(list(rows[0]), [list(row.values()) for row in rows])
        say("To render one again: relstore report --issued ID")
    else:
        print("No report has been issued yet.")


def run(
    out: Out = Path("out"),
    lang: Lang = None,
    definitions: Definitions = None,
    dry_run: DryRun = False,
    quiet: Annotated[bool, typer.Option("--quiet", help="Print only what failed.")] = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Analyse, and issue every periodic report that is due. Safe under cron.

    The exit status is 1 if the analysis or a report failed; the others are still issued.

    Example: relstore run --out issued --quiet
    """
    from relstore.etl.analysis.run import quietly
    from relstore.reporting.issue import Choices
    from relstore.reporting.schedule import run_due
    from relstore.store.database import Store

    check_definitions(definitions)
    choices, tell = Choices(lang and lang.lower()), quietly if quiet else say
    with shown_progress("Looking for what is due", quiet=quiet), Store(db) as store:
        done = run_due(store, out.expanduser(), definitions, choices, dry_run, tell)
    if done.busy:
        tell("Another `relstore run` is at work on this store, and will issue what is due.")
    if as_json:
        print_json(asdict(done) | {"dry_run": dry_run})
    elif not quiet:
        for each in done.issued:
            due = [f"Due: {each.report} for {each.period}"]
            print(*(due if dry_run else (f"Wrote {path}" for path in each.files)), sep="\n")
        if not (done.issued or done.failed or done.busy):
            print("No report is due.")
    for fault in done.failed:
        what = " for ".join(filter(None, (fault.report, fault.period))) or "The analysis"
        say(f"Error: {what}: {fault.error}")
    if done.failed:
        raise typer.Exit(1)
