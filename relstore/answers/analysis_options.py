"""What a kit of spare parts is chosen for, and which transfer is asked about."""

from relstore.answers.values import fraction
from relstore.errors import RelstoreError

_LONGEST_TRANSFER = 1e6
_SUREST = 0.99999
_LARGEST_BUDGET = 1e11
_LONGEST_REVIEW = 3660


def checked_goal(
    target: float | None, budget: float | None, review_days: float | None
) -> tuple[float | None, float | None, float | None]:
    if target is not None and budget is not None:
        raise RelstoreError("--target and --budget exclude each other. Give one of them.")
    chance = fraction(target)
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


def checked_transfer(hours: float | None, limit: float | None) -> tuple[float | None, float | None]:
    if hours is not None and not 0 < hours <= _LONGEST_TRANSFER:
        raise RelstoreError(f"--transfer-hours {hours:g} is no length. Give hours above 0, as 4.")
    chance = fraction(limit)
    if chance is not None and not 0 < chance < 1:
        raise RelstoreError(f"--transfer-limit {limit:g} is no chance. Give one below 1, as 0.95.")
    return hours, chance
