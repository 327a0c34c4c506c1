"""The options that the `relstore log` commands share."""

from typing import Annotated

import typer

from relstore.cli.options import option

Tag = Annotated[str, typer.Argument(metavar="EQUIPMENT", help="The unit's tag.")]
Record = Annotated[
    str, typer.Argument(metavar="RECORD", help="A ref, or as in event:ID or reading:ID.")
]
At = Annotated[str | None, option("--at", "TIME", "When, in local time. Default: now.")]
Subsystem = Annotated[str | None, option("--subsystem", "NAME", "The subsystem concerned.")]
Ref = Annotated[str | None, option("--ref", "REF", "Your own number for this record.")]
Meter = Annotated[str | None, option("--meter", "VALUE", "What the meter showed.")]
Description = Annotated[str | None, option("--description", "TEXT", "What happened.")]
Mode = Annotated[str | None, option("--mode", "TEXT", "How it failed, as leak or worn.")]
Cause = Annotated[str | None, option("--cause", "TEXT", "Why it failed.")]
CauseGroup = Annotated[
    str | None,
    option(
        "--cause-group",
        "GROUP",
        "equipment, human, fuel_quality, incompatible, no_fuel, weather or other.",
    ),
]
Severity = Annotated[str | None, option("--severity", "LEVEL", "critical, degraded or incipient.")]
Operation = Annotated[str | None, option("--operation", "REF", "The operation under way.")]
Action = Annotated[str | None, option("--action", "replace|repair", "What was done.")]
StartedAt = Annotated[str | None, option("--repair-started-at", "TIME", "When the work began.")]
RestoredAt = Annotated[str | None, option("--restored-at", "TIME", "When it was fit for use.")]
Downtime = Annotated[
    str | None, option("--downtime", "DURATION", "How long it was down: 2.5 (hours), 2:30, 90min.")
]
Open = Annotated[bool, typer.Option("--open", help="The unit is still down.")]
Cost = Annotated[str | None, option("--cost", "AMOUNT", "The cost of the whole job.")]
Part = Annotated[str | None, option("--part", "NAME", "The spare part used.")]
Quantity = Annotated[str | None, option("--quantity", "NUMBER", "How many of it. Default: 1.")]
PartName = Annotated[str, typer.Argument(metavar="PART", help="The spare part's name.")]
