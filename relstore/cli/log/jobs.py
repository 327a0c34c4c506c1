"""`relstore log failure`, `preventive` and `repair`"""

from typing import Annotated

import typer

from relstore.cli.file_options import Dates, DecimalMark, read_options
from relstore.cli.log.adding import add_record, given
from relstore.cli.log.options import (
    Action,
    At,
    Cause,
    CauseGroup,
    Cost,
    Description,
    Downtime,
    Meter,
    Mode,
    Open,
    Operation,
    Part,
    Quantity,
    Ref,
    RestoredAt,
    Severity,
    StartedAt,
    Subsystem,
    Tag,
)
from relstore.cli.log.output import print_logged
from relstore.cli.options import AsJson, By, Db


def failure(
    equipment: Tag,
    subsystem: Subsystem = None,
    at: At = None,
    ref: Ref = None,
    meter: Meter = None,
    description: Description = None,
    mode: Mode = None,
    cause: Cause = None,
    cause_group: CauseGroup = None,
    severity: Severity = None,
    operation: Operation = None,
    is_open: Open = False,
    action: Action = None,
    started_at: StartedAt = None,
    restored_at: RestoredAt = None,
    downtime: Downtime = None,
    cost: Cost = None,
    part: Part = None,
    quantity: Quantity = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a failure, with its repair if that is done.

    Example: relstore log failure 007 --subsystem Brakes --meter 72000 --open
    """
    values = given(
        equipment=equipment,
        subsystem=subsystem,
        occurred_at=at,
        ref=ref,
        meter=meter,
        description=description,
        mode=mode,
        cause=cause,
        cause_group=cause_group,
        severity=severity,
        operation=operation,
        open="yes" if is_open else None,
        action=action,
        repair_started_at=started_at,
        restored_at=restored_at,
        downtime=downtime,
        cost=cost,
        part=part,
        quantity=quantity,
    )
    add_record("events", values, dates, decimal, by, db, as_json)


def preventive(
    equipment: Tag,
    subsystem: Subsystem = None,
    at: At = None,
    ref: Ref = None,
    meter: Meter = None,
    description: Description = None,
    is_open: Open = False,
    action: Action = None,
    restored_at: RestoredAt = None,
    downtime: Downtime = None,
    cost: Cost = None,
    part: Part = None,
    quantity: Quantity = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record preventive work. Only --action replace renews a subsystem.

    Example: relstore log preventive 007 --subsystem Brakes --action replace
    """
    values = given(
        kind="preventive",
        equipment=equipment,
        subsystem=subsystem,
        occurred_at=at,
        ref=ref,
        meter=meter,
        description=description,
        open="yes" if is_open else None,
        action=action,
        restored_at=restored_at,
        downtime=downtime,
        cost=cost,
        part=part,
        quantity=quantity,
    )
    add_record("events", values, dates, decimal, by, db, as_json)


def repair(
    record: Annotated[str, typer.Argument(metavar="RECORD", help="A ref or event:ID.")],
    at: Annotated[
        str | None,
        typer.Option(
            "--at", "--restored-at", metavar="TIME", help="When it was fit for use. Default: now."
        ),
    ] = None,
    downtime: Downtime = None,
    started_at: StartedAt = None,
    action: Action = None,
    cause: Cause = None,
    cost: Cost = None,
    part: Part = None,
    quantity: Quantity = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Close the repair of a recorded failure.

    Example: relstore log repair W17 --action replace --cost 420.50
    """
    from relstore.etl import log
    from relstore.store.database import Store

    values = given(
        restored_at=at,
        downtime=downtime,
        repair_started_at=started_at,
        action=action,
        cause=cause,
        cost=cost,
        part=part,
        quantity=quantity,
    )
    options = read_options(dates=dates, decimal=decimal)
    with Store(db) as store:
        logged = log.repair(store, record, values, options, by)
    print_logged(logged, "Closed", as_json)
