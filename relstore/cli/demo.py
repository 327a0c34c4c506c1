"""`relstore demo`"""

from pathlib import Path
from typing import Annotated

import typer

from relstore.cli.options import AsJson
from relstore.cli.output import print_json, say
from relstore.cli.progress import shown_progress
from relstore.shell import quoted

_QUERY = "select equipment_type, subsystem, failures, round(mtbf) as mtbf, unit from v_indicators"


def demo(
    directory: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="The folder for its files.")
    ] = Path("demo"),
    db: Annotated[
        str | None,
        typer.Option(
            "--db",
            metavar="PATH_OR_URL",
            help="A new store, or an earlier demo's. Default: DIR/demo.db, never RELSTORE_DB.",
            show_default=False,
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Simulate buses, power units and a bunkering terminal, and write their reports.

    The simulated records go into a store of their own, never into one of real records.

    Example: relstore demo
    """
    from relstore.etl.demo import fleet, power, terminal
    from relstore.etl.demo.folder import REPORTS, Folder
    from relstore.etl.demo.loading import load
    from relstore.periods import Period
    from relstore.reporting.issue import write_report
    from relstore.store.database import Store

    folder = Folder(directory.expanduser())
    location = str(folder.path / "demo.db") if db is None else db
    with shown_progress("Simulating"):
        load(folder, location, say)
        say("Writing the reports")
        periods = dict.fromkeys(("fleet", "bunkering"), Period.around(fleet.LAST_DAY, "quarter"))
        with Store(location) as store:
            written = [
                write_report(
                    store,
                    name,
                    folder.path,
                    as_of=fleet.LAST_DAY,
                    period=periods.get(name),
                    definitions=folder.definitions,
                    tell=say,
                )
                for name in REPORTS
            ]
    files = [file for report in written for file in report.files]
    if problem := written[0].problem:
        say(problem)
    if as_json:
        print_json(
            {
                "simulated": True,
                "as_of": fleet.LAST_DAY,
                "store": store.name,
                "records": list(folder.records),
                "files": files,
                "problem": problem,
            }
        )
        return
    units = f"{len(fleet.BUSES)} buses, {len(power.TAGS)} power units"
    units += f" and {len(terminal.TAGS)} bunkering lines"
    print(f"\nSimulated records of {units}, up to {fleet.LAST_DAY}:")
    for file in files:
        print(f"  report   {file}")
    print(f"  records  {folder.path / 'simulated-*.csv'}")
    print(f"  store    {store.name}")
    print(f'\nOpen a report, or try:\n  relstore sql --db {quoted(store.name)} "{_QUERY}"')
