"""The options that say what a kit of spare parts is chosen for."""

from typing import Annotated

import typer

from relstore.errors import RelstoreError

Target = Annotated[
    float | None,
    typer.Option(
        metavar="P", help="The probability that no spare part runs out, as 0.95 (the usual) or 95."
    ),
]
Budget = Annotated[
    float | None,
    typer.Option(metavar="AMOUNT", help="In place of a target: the most to spend on spare parts."),
]
ReviewDays = Annotated[
    float | None,
    typer.Option(metavar="DAYS", help="The days until the next order of spare parts; usually 30."),
]

_SUREST = 0.99999
_LARGEST_BUDGET = 1e11
_LONGEST_REVIEW = 3660


def checked(
    target: float | None, budget: float | None, review_days: float | None
) -> tuple[float | None, float | None, float | None]:
    if target is not None and budget is not None:
        raise RelstoreError("--target and --budget exclude each other. Give one of them.")
    chance = round(target / 100, 12) if target is not None and target >= 50 else target
    if chance is not None and not 0.01 <= chance <= _SUREST:
        raise RelstoreError(
            f"--target {target:.15g} is out of range. Give 0.01 to {_SUREST}, as 0.95."
        )
    if budget is not None and not 0 <= budget <= _LARGEST_BUDGET:
        raise RelstoreError(f"--budget {budget:g} is out of range. Give 0 to {_LARGEST_BUDGET:g}.")
    if review_days is not None and not 0 <= review_days <= _LONGEST_REVIEW:
        raise RelstoreError(
            f"--review-days {review_days:g} is out of range. Give 0 to {_LONGEST_REVIEW}."
        )
    return chance, budget, review_days
