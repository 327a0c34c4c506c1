"""`relstore init`"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from relstore.cli.options import AsJson, Db
from relstore.cli.output import print_json, say


def init(
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE", help="The zone of times that carry no offset. Default: this machine's."
        ),
    ] = None,
    template: Annotated[
        str | None,
        typer.Option(
            metavar="bunkering|bus-fleet",
            help="Also set up a type with its subsystems, parts, model and periodic reports.",
        ),
    ] = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Create the store. An existing store keeps its records.

    Example: relstore init --timezone Europe/Kyiv --template bunkering
    """
    from relstore.store import migrate
    from relstore.store.database import Store, file_of

    starter = None
    if template is not None:
        from relstore.etl import starters

        starter = starters.find(template)
    created = migrate.create(db, timezone)
    with Store(db) as store:
        result: dict[str, Any] = {
            "store": store.name,
            "timezone": store.timezone,
            "created": created,
        }
        state = f"Created {store.name}" if created else f"{store.name} is already a store"
        lines = [f"{state}; its time zone is {store.timezone}."]
        if starter:
            from relstore.cli import init_output
            from relstore.reporting.definition import user_folder

            file = file_of(store.url)
            done = starters.set_up(
                store, starter, user_folder(store), file.parent if file else Path()
            )
            for problem in done.problems:
                say(problem)
            # A server's URL may hold a password, which is never printed.
            where = None if db is None else db if file else "URL"
            steps = init_output.next_steps(starter, done, where)
            commands = [command for _, each in steps for command in each]
            result["template"] = {"name": starter.name, **asdict(done), "next": commands}
            lines += init_output.lines(starter, done, steps)
        elif created:
            lines.append("Next, load your log; to see how: relstore import --help")
    if as_json:
        print_json(result)
    else:
        print("\n".join(lines))
