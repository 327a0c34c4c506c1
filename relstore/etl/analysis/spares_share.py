"""The share of the store's kit that concerns the units of one report."""

import math
from collections.abc import Collection

from relstore.store.runs import Row


def share_of_kit(
    plans: list[Row], lines: list[Row], parts: Collection[int]
) -> tuple[list[Row], list[Row]]:
    """The lines of these parts as they are, under a plan that sums up those lines alone."""
    kept = [line for line in lines if line["part_id"] in parts]
    planned = [line for line in kept if line.get("no_stockout") is not None]
    if not planned:
        return [], kept
    sums = {
        "no_stockout": math.prod(line["no_stockout"] for line in planned),
        "no_stockout_now": math.prod(line["no_stockout_now"] for line in planned),
        "cost_e4": sum(line["cost_e4"] or 0 for line in planned),
    }
    return [plan | sums for plan in plans], kept
