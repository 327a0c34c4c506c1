"""The `relstore` command. Commands import their heavy libraries only when they run."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated, Any

import typer

from relstore import __version__
from relstore.cli import (
    allocate,
    analyze,
    backtest,
    backup,
    demo,
    export,
    importing,
    imports,
    init,
    interval,
    model,
    profile,
    reader,
    report,
    serve,
    spares,
    sql,
    subsystem,
    transfer,
    trend,
    upkeep,
    user,
)
from relstore.cli.evaluate import command as evaluate
from relstore.cli.fit import command as fit
from relstore.cli.log import command as log
from relstore.cli.output import say
from relstore.errors import RelstoreError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
)
app.command("demo", short_help="Simulate three fleets, and write their reports.")(demo.demo)
app.command("init")(init.init)
app.command("import")(importing.import_file)
app.command("export")(export.export)
app.command("template")(export.template)
app.add_typer(imports.app, name="imports")
app.add_typer(profile.app, name="profile")
app.add_typer(log.app, name="log")
app.add_typer(subsystem.app, name="subsystem")
app.add_typer(model.app, name="model")
app.command("analyze")(analyze.analyze)
app.command("backtest")(backtest.backtest)
app.command("spares")(spares.spares)
app.command("transfer")(transfer.transfer)
app.command("report", short_help="Write a report as HTML, PDF and a workbook.")(report.report)
app.command("reports")(report.reports)
app.command("run")(report.run)
app.command("serve")(serve.serve)
app.add_typer(user.app, name="user")
app.command("sql")(sql.sql)
app.command("reader")(reader.reader)
app.command("backup")(backup.backup)
app.command("restore", short_help="Load a backup into a new or empty store.")(backup.restore)
app.command("check")(upkeep.check)
app.command("upgrade")(upkeep.upgrade)
app.command("prune")(upkeep.prune)
app.command("fit")(fit.fit)
app.command("trend")(trend.trend)
app.command("evaluate", short_help="Solve a block diagram, network or fault tree.")(
    evaluate.evaluate
)
app.command("allocate", short_help="Choose the best redundancy for a target or a budget.")(
    allocate.allocate
)
app.command("interval")(interval.interval)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"relstore {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Turn a maintenance log into reliability figures and reports.

    Example: relstore demo
    """
    # Typer ends quietly on a closed pipe, but only if that shows before Python exits.
    context.call_on_close(sys.stdout.flush)


def _tune_process() -> None:
    # OpenBLAS's idle threads spin for 2 ** this many cycles, beginning when NumPy loads.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    # Collecting the libraries' own objects at exit takes longer than many a command.
    atexit.register(gc.freeze)


def _keep_examples_whole(command: Any) -> None:
    # A paragraph that begins with a backspace is not wrapped, so that it can be copied.
    command.help = command.help.replace("\n\nExample: ", "\n\n\b\nExample: ")
    for each in getattr(command, "commands", {}).values():
        _keep_examples_whole(each)


def _set_encodings() -> None:
    """A terminal keeps its own encoding. Files and pipes get UTF-8, whatever the code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        _tune_process()
    _set_encodings()
    command = typer.main.get_command(app)
    _keep_examples_whole(command)
    try:
        # On Windows, Typer would expand *, ? and %NAME% even in a query or a description.
        command.main(arguments, prog_name="relstore", windows_expand_args=False)
    except RelstoreError as error:
        say(f"Error: {error}")
        sys.exit(2)
