"""The chance that each line finishes its next transfer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Transfer:
    """What the user asks of a line."""

    hours: float | None = None  # None: the usual length of the type's completed operations
    limit: float = 0.95


def add_transfers(results, records, history, studied, now, asked, confidence):
    return None
