"""`relstore log`"""

import typer

from relstore.cli.log import changes as log_changes
from relstore.cli.log import entries as log_entries
from relstore.cli.log import jobs as log_jobs

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Record, correct, void or show one record.\n\n"
    "Example: relstore log failure 007 --subsystem Brakes --open",
)
app.command()(log_jobs.failure)
app.command()(log_jobs.preventive)
app.command()(log_jobs.repair)
app.command()(log_entries.reading)
app.command()(log_entries.operation)
app.command()(log_entries.receipt)
app.command()(log_entries.count)
app.command()(log_changes.correct)
app.command()(log_changes.void)
app.command()(log_changes.show)
