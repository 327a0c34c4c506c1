"""`relstore transfer`"""

import math
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

from relstore.answers.analysis_options import checked_transfer
from relstore.cli.options import TYPE, AsJson, Db, TransferHours, TransferLimit
from relstore.cli.output import print_json, print_table, printable, promised, say
from relstore.cli.progress import shown_progress
from relstore.shell import quoted

if TYPE_CHECKING:
    from relstore.store.runs.transfers import LineType, NextTransfer


def transfer(
    type_name: Annotated[str | None, TYPE] = None,
    hours: TransferHours = None,
    limit: TransferLimit = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Give each bunkering line's chance of finishing a transfer. Analyses first if needed.

    The options try other figures. To keep them for the views and reports, give them to analyze.

    Example: relstore transfer --transfer-hours 6 --transfer-limit 0.99
    """
    from relstore.etl.analysis.lines.transfer_trial import next_transfers
    from relstore.store.database import Store

    hours, chance = checked_transfer(hours, limit)
    with shown_progress("Reading the lines"), Store(db) as store:
        as_of, confidence, lines, kinds = next_transfers(store, type_name, hours, chance, say)
        simulated = store.simulated
    if as_json:
        print_json({"as_of": as_of, "confidence": confidence, "lines": list(map(asdict, lines))})
    elif lines:
        print(f"The next transfer, from {'simulated ' * simulated}records up to {as_of}.")
        for name, of_type in groupby(lines, lambda x: x.equipment_type):
            _print_type(list(of_type), next((x for x in kinds if x.name == name), None))
    if not lines:
        say(
            f"No line is in service on {as_of}. One whose log stopped long before counts as out "
            "of service: load its latest records, or run relstore analyze --as-of DAY for an "
            "earlier day. Check its in_service and retired dates too."
        )


def _print_type(lines: list["NextTransfer"], kind: "LineType | None") -> None:
    from relstore.reporting.formatting import Formatter
    from relstore.reporting.sentences import on_lines

    show, first = Formatter(), lines[0]
    rows = [
        (
            x.equipment,
            x.replace_first or "-",
            x.main_risk or "-",
            promised(x.chance, 4),
            promised(x.chance_lower, 4),
            _hours(x.longest_hours),
            _below(x),
        )
        for x in lines
    ]
    headings = ("line", "replace first", "main risk", "chance", "lower bound", "longest run")
    name = printable(first.equipment_type)
    print(f"\n{name}. {on_lines.asked(show, first)}\n".replace("\u00a0", " "))
    print_table((*headings, "below the limit"), rows, text_columns=3)
    cautions = on_lines.cautions(show, lines, kind.elements if kind else ())
    for caution in cautions + (on_lines.doubts(show, kind) if kind else []):
        say(f"Warning: {caution}".replace("\u00a0", " "))
    if kind:
        _say_what_to_mend(kind)


def _say_what_to_mend(kind: "LineType") -> None:
    from relstore.reporting.sentences.on_lines import examples_in

    if kind.found("sheet_not_in_model"):
        say("To take all subsystems in series instead: relstore model detach --type TYPE")
    if names := examples_in(kind):
        name = quoted(names[0])
        say(f"To give your own MTBF: relstore subsystem set {name} --mtbf HOURS")
        say(f"If your line has no such part: relstore subsystem remove {name}")


def _below(line: "NextTransfer") -> str:
    if line.below_limit == "later":
        return f"in {_hours(line.hours_to_limit)}"
    # What has no estimate may put the line below the limit at any time.
    return "-" if line.unrated and line.below_limit == "never" else line.below_limit or "-"


def _hours(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{math.floor(value):,} h" if value >= 10 else f"{math.floor(value * 10) / 10:g} h"
