"""`relstore upgrade`, `relstore check` and `relstore prune`"""

from dataclasses import asdict
from datetime import date
from typing import Annotated

import typer

from relstore.cli.options import AsJson, Db, DryRun
from relstore.cli.output import print_json, printable, say
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError
from relstore.progress import advance
from relstore.spelling import counted

_RUNS_KEPT = 10


def upgrade(db: Db = None, as_json: AsJson = False) -> None:
    """Bring a store of an earlier version up to date.

    A SQLite store is copied aside first. On PostgreSQL, run `relstore backup` first.

    Example: relstore upgrade
    """
    from relstore.store import upgrading

    with shown_progress("Upgrading"):
        done = upgrading.upgrade(db, say)
    if as_json:
        print_json(asdict(done))
    elif done.format == done.format_before:
        print(f"{done.store} is up to date (format {done.format}). Nothing was changed.")
    else:
        print(f"Upgraded {done.store} from format {done.format_before} to {done.format}.")


def check(db: Db = None, as_json: AsJson = False) -> None:
    """Verify the store's integrity, changing nothing.

    The exit status is 0 if it is sound, and 1 if it has faults.

    Example: relstore check
    """
    from relstore.store import checking

    with shown_progress("Checking"):
        name, flaws = checking.check(db)
    if as_json:
        print_json({"store": name, "sound": not flaws, "faults": list(map(asdict, flaws))})
    elif flaws:
        print(f"{name} has {counted(len(flaws), 'fault')}.")
        for mend in dict.fromkeys(flaw.mend for flaw in flaws):
            faults = (printable(x.fault) for x in flaws if x.mend == mend)
            print("", *(f"- {fault}" for fault in faults), f"  Mend: {mend}", sep="\n")
        print("\nCheck again after mending: one fault can hide others.")
    else:
        print(f"{name} is sound.")
    if flaws:
        raise typer.Exit(1)


def prune(
    keep: Annotated[
        int | None,
        typer.Option(
            metavar="N", help=f"Keep the N newest runs. Default: {_RUNS_KEPT}; with --before, 1."
        ),
    ] = None,
    before: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="Remove only runs made before this day (YYYY-MM-DD)."),
    ] = None,
    dry_run: DryRun = False,
    compact: Annotated[
        bool, typer.Option("--compact", help="Then give the free space back to the disk.")
    ] = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Remove the results of old analyses. Records are never removed.

    The current run, the newest, and those behind issued reports always stay.

    Example: relstore prune --keep 5 --dry-run
    """
    from relstore.store import pruning
    from relstore.store.database import Store

    if keep is not None and not 0 <= keep < 10**9:
        raise RelstoreError(f"--keep {keep} is out of range. Give a number of runs, such as 10.")
    day = None if before is None else _day(before)
    if keep is None:
        keep = 1 if day else _RUNS_KEPT
    with shown_progress("Pruning"), Store(db, read_only=dry_run) as store:
        done = pruning.prune(store, keep, day, dry_run=dry_run)
        advance("Compacting")
        sizes = pruning.compact(store) if compact and not dry_run else None
    if as_json:
        compacted = sizes and {"bytes_before": sizes[0], "bytes_after": sizes[1]}
        print_json(
            {"store": store.name, "dry_run": dry_run, **asdict(done), "compacted": compacted}
        )
        return
    parts = [counted(done.submissions, "form submission"), counted(done.jobs, "job")]
    runs = f"{counted(len(done.runs), 'run')} ({counted(done.result_rows, 'row')} of results)"
    if done.runs or done.submissions or done.jobs:
        print(f"{'Would remove' if dry_run else 'Removed'} {runs}, {' and '.join(parts)}.")
    else:
        print("There is nothing to remove.")
    print(f"{'Would keep' if dry_run else 'Kept'} {counted(done.runs_kept, 'run')}.")
    if done.runs_kept > keep and not day:
        print("The current run, the newest, and those behind issued reports always stay.")
    if sizes:
        print(f"Compacted the store from {_size(sizes[0])} to {_size(sizes[1])}.")
    elif done.bytes_freed:
        print(f"Freed {_size(done.bytes_freed)} for new data; --compact gives it back to the disk.")


def _day(given: str) -> date:
    try:
        day = date.fromisoformat(given.strip())
    except ValueError:
        day = date.min
    if not 1900 <= day.year < date.max.year:
        raise RelstoreError(f"--before {given!r} is not a date. Write it as 2025-03-31.")
    return day


def _size(count: int) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{count / 1e3:.0f} kB"
