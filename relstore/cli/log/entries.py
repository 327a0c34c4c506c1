"""`relstore log reading`, `operation`, `receipt` and `count`"""

from typing import Annotated

import typer

from relstore.cli.file_options import Dates, DecimalMark
from relstore.cli.log.adding import add_record, given
from relstore.cli.log.options import (
    At,
    CauseGroup,
    PartName,
    Ref,
    Tag,
)
from relstore.cli.options import AsJson, By, Db, option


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
    values = given(
        equipment=equipment, value=value, read_at=at, new_meter="yes" if new_meter else None
    )
    add_record("readings", values, dates, decimal, by, db, as_json)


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
    values = given(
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
    add_record("operations", values, dates, decimal, by, db, as_json)


def receipt(
    part: PartName,
    quantity: Annotated[str, typer.Argument(metavar="QUANTITY", help="How many arrived.")],
    at: At = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a delivery of a spare part.

    Example: relstore log receipt "Brake pad" 20
    """
    values = given(part=part, quantity=quantity, moved_at=at)
    add_record("receipts", values, dates, decimal, by, db, as_json)


def count(
    part: PartName,
    quantity: Annotated[str, typer.Argument(metavar="QUANTITY", help="How many are on the shelf.")],
    at: At = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Record a count of a spare part. Its stock starts again from this number.

    Example: relstore log count "Brake pad" 14
    """
    values = given(part=part, quantity=quantity, moved_at=at)
    add_record("counts", values, dates, decimal, by, db, as_json)
