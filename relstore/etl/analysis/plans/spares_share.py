"""The share of the store's kit that concerns the units of one report."""

import math
from collections.abc import Collection
from datetime import date

from relstore import __version__
from relstore.etl.analysis.plans.spares import Goal
from relstore.etl.analysis.settings import Settings
from relstore.store.database import Store
from relstore.store.runs.keeping import Row, latest_run
from relstore.store.runs.phrases import phrases_of
from relstore.store.stock import read_kit

Kit = tuple[list[Row], list[Row]]  # the plan and its lines


def stored_kit(store: Store, as_of: date, goal: Goal) -> Kit | None:
    """The whole store's kit for that day and goal, if a run that is up to date has it."""
    run = latest_run(store, as_of)
    if (
        not run
        or run.records_changed
        or (run.version, Settings.of(run).goal) != (__version__, goal)
    ):
        return None
    with store.reading() as connection:
        _, plans, lines = read_kit(connection, run.id)
        phrases = phrases_of(connection, run.id)
    for row in (*plans, *lines):
        del row["id"], row["run_id"]
        row["note"] = phrases.phrase(row["note"]) or row["note"]
    return plans, lines


def share_of_kit(plans: list[Row], lines: list[Row], parts: Collection[int]) -> Kit:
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
