"""`relstore imports`"""

from dataclasses import asdict
from typing import Annotated

import typer

from relstore.cli.options import AsJson, By, Db, DryRun, Reason
from relstore.cli.output import print_json, print_table, say
from relstore.cli.progress import shown_progress
from relstore.errors import RelstoreError

app = typer.Typer(rich_markup_mode=None)

_NOUNS = {
    "events": "event",
    "readings": "reading",
    "operations": "operation",
    "inspections": "inspection",
    "stock_moves": "stock count",
    "equipment": "unit",
    "subsystems": "subsystem",
    "equipment_types": "type",
    "fleets": "fleet",
    "parts": "part",
}


@app.callback(invoke_without_command=True)
def imports(context: typer.Context, db: Db = None, as_json: AsJson = False) -> None:
    """List the imports, or undo one.

    Example: relstore imports
    """
    command = context.invoked_subcommand
    if command is None:
        list_all(db, as_json)
    elif db is not None or as_json:
        # Ignoring --db would undo an import of another store.
        raise RelstoreError(f"Give --db and --json after `imports {command}`, not before it.")


@app.command("list")
def list_all(db: Db = None, as_json: AsJson = False) -> None:
    """List the imports, oldest first.

    Example: relstore imports list
    """
    from relstore.store.database import Store
    from relstore.store.write.undo import list_imports

    with Store(db) as store:
        listed = list_imports(store)
    if as_json:
        print_json([asdict(x) for x in listed])
    elif not listed:
        say("Nothing has been imported yet. Load a file with `relstore import`.")
    else:
        counts = ["added", "updated", "unchanged", "rejected"]
        rows = [
            [
                *(x.id, f"{x.made_at:%Y-%m-%d %H:%M}", x.made_by, x.kind, x.file),
                *(getattr(x, name) for name in counts),
                x.undone_at
                and f"{x.undone_at:%Y-%m-%d} by {x.undone_by}"
                + (f": {x.undo_reason}" if x.undo_reason else ""),
            ]
            for x in listed
        ]
        print_table(["import", "when", "by", "kind", "file", *counts, "undone"], rows)


@app.command()
def undo(
    number: Annotated[int, typer.Argument(metavar="N", help="Its number in `relstore imports`.")],
    dry_run: DryRun = False,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Take an import back, so that its file can be loaded afresh.

    What it added is set aside, and what it changed is put back. If later work rests on it,
    that work is named and nothing changes.

    Example: relstore imports undo 7 --reason "day and month were swapped"
    """
    from relstore.etl.importing.fields import require_text
    from relstore.spelling import counted
    from relstore.store.database import Store
    from relstore.store.write.undo import undo_import

    require_text(by, reason)
    with shown_progress(f"Undoing import {number}"), Store(db) as store:
        done = undo_import(store, number, by=by, reason=reason, dry_run=dry_run)
    if done.void:
        say(
            f"Warning: {counted(done.void, 'record')} of this import had been voided by hand. "
            "A new import will not know that."
        )
    if dry_run:
        say("This was a dry run: nothing was changed.")
    if as_json:
        print_json({"id": number, "removed": done.removed, "restored": done.restored})
        return
    what = "can be" if dry_run else "is"
    say(f"Import {number} ({done.of.kind} from {done.of.file}) {what} undone.")
    removed = ", ".join(counted(count, _NOUNS[table]) for table, count in done.removed.items())
    print(f"Removed: {removed or 'nothing'}. Put back: {counted(done.restored, 'record')}.")
