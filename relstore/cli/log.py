"""`relstore log`"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Concatenate, ParamSpec, TypeVar

import typer

from relstore.cli.common import AsJson, Db
from relstore.cli.file_options import Dates, DecimalMark, read_options
from relstore.cli.importing import By
from relstore.cli.log_options import (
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
    PartName,
    Quantity,
    Reason,
    Record,
    Ref,
    RestoredAt,
    Severity,
    StartedAt,
    StoreAt,
    Subsystem,
    Tag,
    option,
)
from relstore.cli.log_output import print_logged, print_story

if TYPE_CHECKING:
    from relstore.store.database import Store

_P = ParamSpec("_P")
_T = TypeVar("_T")

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Record, correct, void or show one record.\n\n"
    "Example: relstore log failure 007 --subsystem Brakes --open",
)


@app.command()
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
    from relstore.etl import log

    values = _given(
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
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "events", values, options, by), "Recorded", as_json)


@app.command()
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
    from relstore.etl import log

    values = _given(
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
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "events", values, options, by), "Recorded", as_json)


@app.command()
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

    values = _given(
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
    print_logged(_in_store(db, log.repair, record, values, options, by), "Closed", as_json)


@app.command()
def reading(
    equipment: Tag,
    value: Annotated[str, typer.Argument(metavar="VALUE", help="What the meter showed.")],
    at: At = None,
    new_meter: Annotated[
        bool, typer.Option("--new-meter", help="This is the first value of a new meter.")
    ] = False,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a meter reading.

    Example: relstore log reading 007 72450
    """
    from relstore.etl import log

    values = _given(
        equipment=equipment, value=value, read_at=at, new_meter="yes" if new_meter else None
    )
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "readings", values, options, by), "Recorded", as_json)


@app.command()
def operation(
    equipment: Tag,
    at: Annotated[
        str | None,
        typer.Option("--at", "--started-at", metavar="TIME", help="When it began. Default: now."),
    ] = None,
    ended_at: Annotated[str | None, option("--ended-at", "TIME", "When it ended.")] = None,
    outcome: Annotated[
        str | None, option("--outcome", "OUTCOME", "completed, aborted or cancelled.")
    ] = None,
    ref: Ref = None,
    vessel: Annotated[str | None, option("--vessel", "NAME", "The vessel served.")] = None,
    product: Annotated[str | None, option("--product", "NAME", "The fuel.")] = None,
    quantity: Annotated[str | None, option("--quantity-t", "TONNES", "How much was moved.")] = None,
    cause_group: CauseGroup = None,
    spill: Annotated[
        str | None, option("--spill-litres", "LITRES", "How much was spilled; 0 if nothing.")
    ] = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a bunkering operation. Finish one that is under way with `log correct`.

    Example: relstore log operation TT-1 --ref OP21 --vessel Aurora --product MGO
    """
    from relstore.etl import log

    values = _given(
        equipment=equipment,
        started_at=at,
        ended_at=ended_at,
        outcome=outcome,
        ref=ref,
        vessel=vessel,
        product=product,
        quantity_t=quantity,
        cause_group=cause_group,
        spill_litres=spill,
    )
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "operations", values, options, by), "Recorded", as_json)


@app.command()
def receipt(
    part: PartName,
    quantity: Annotated[str, typer.Argument(metavar="QUANTITY", help="How many arrived.")],
    at: StoreAt = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a delivery of a spare part.

    Example: relstore log receipt "Brake pad" 20
    """
    from relstore.etl import log

    values = _given(part=part, quantity=quantity, moved_at=at)
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "receipts", values, options, by), "Recorded", as_json)


@app.command()
def count(
    part: PartName,
    quantity: Annotated[str, typer.Argument(metavar="QUANTITY", help="How many are on the shelf.")],
    at: StoreAt = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a count of a spare part. Its stock starts again from this number.

    Example: relstore log count "Brake pad" 14
    """
    from relstore.etl import log

    values = _given(part=part, quantity=quantity, moved_at=at)
    options = read_options(dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.add, "counts", values, options, by), "Recorded", as_json)


@app.command()
def correct(
    record: Record,
    sets: Annotated[
        list[str] | None,
        option("--set", "FIELD=VALUE", "A new value; FIELD= clears it. May be repeated."),
    ] = None,
    reason: Reason = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Change fields of a record. Its earlier values are kept.

    RECORD may also be equipment:TAG, fleet:NAME or subsystem:TYPE/NAME.

    Example: relstore log correct W17 --set meter=72000 --reason "A digit too many"
    """
    from relstore.etl import log

    options = read_options(sets=sets, dates=dates, decimal=decimal)
    print_logged(_in_store(db, log.correct, record, options, by, reason), "Corrected", as_json)


@app.command()
def void(
    record: Record,
    undo: Annotated[bool, typer.Option("--undo", help="Bring a void record back.")] = False,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Take a record out of every figure, without erasing it.

    Example: relstore log void event:12 --reason "Entered twice"
    """
    from relstore.etl import log

    logged = _in_store(db, log.void, record, undo, by, reason)
    print_logged(logged, "Brought back" if undo else "Voided", as_json)


@app.command()
def show(record: Record, db: Db = None, as_json: AsJson = False) -> None:
    """Print a record, and who changed it, when and why.

    RECORD may also be equipment:TAG, fleet:NAME or subsystem:TYPE/NAME.

    Example: relstore log show W17
    """
    from relstore.etl import log

    print_story(_in_store(db, log.show, record), as_json)


def _given(**values: str | None) -> dict[str, str]:
    return {field: text for field, text in values.items() if text is not None}


def _in_store(
    db: str | None,
    step: Callable[Concatenate["Store", _P], _T],
    *arguments: _P.args,
    **named: _P.kwargs,
) -> _T:
    from relstore.store.database import Store

    with Store(db) as store:
        return step(store, *arguments, **named)
