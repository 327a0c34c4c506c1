"""The ways to fit out one subsystem: what each takes, and what it loses."""

from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.errors import RelstoreError
from relstore.life import Model, model
from relstore.planning.redundancy.cold import convolved_losses, steady_losses
from relstore.planning.redundancy.problem import HOPELESS, Problem, Subsystem, losses_of

MOST_MIXES = 200_000
MOST_COLD_MIXES = 20_000
_MOST_SHOCKS = 5_000


@dataclass(frozen=True)
class Groups:
    counts: Indices  # [group, choice]
    amounts: Floats  # [group, the loss and then each resource]


def groups_of(subsystem: Subsystem, problem: Problem, room: Floats, weighed: Indices) -> Groups:
    """Single units, and the groups within `room`, less any that another beats in all `weighed`."""
    uses = np.array([choice.uses for choice in subsystem.choices])
    try:
        counts = _counts(subsystem, problem.mix, uses, room)
        losses = _losses(subsystem, problem.mission, counts)
    except RelstoreError as error:
        raise RelstoreError(f"Subsystem {subsystem.name!r}: {error}") from None
    amounts = np.column_stack([losses, counts @ uses])
    kept = _undominated(amounts[:, weighed])
    return Groups(counts[kept], amounts[kept])


def _counts(subsystem: Subsystem, mix: bool, uses: Floats, room: Floats) -> Indices:
    kinds = np.eye(len(uses), dtype=np.intp)
    if not mix or len(uses) == 1:
        counts = np.kron(np.arange(1, subsystem.max_spares + 2)[:, None], kinds).astype(np.intp)
        return counts[
            np.flatnonzero((counts @ uses <= room).all(axis=1) | (counts.sum(axis=1) == 1))
        ]
    most = MOST_COLD_MIXES if subsystem.cold else MOST_MIXES
    sizes, last = [kinds], np.arange(len(uses))
    for _ in range(subsystem.max_spares):
        # Adding no kind before the last one added makes each mix once.
        rows, last = np.nonzero(last[:, None] <= np.arange(len(uses)))
        fits = ((sizes[-1] @ uses)[rows] + uses[last] <= room).all(axis=1)
        rows, last = rows[fits], last[fits]
        if sum(map(len, sizes)) + len(rows) > most:
            raise RelstoreError(
                f"its {len(uses)} choices mix in more than {most:,} ways. Give --max-spares "
                f"{len(sizes) - 1} or less, or fewer choices, or leave out --mix."
            )
        sizes.append(sizes[-1][rows] + kinds[last])
    return np.vstack(sizes)


def _losses(subsystem: Subsystem, mission: float, counts: Indices) -> Floats:
    lives = [choice.life for choice in subsystem.choices]
    hazards = np.array(
        [float(x.cumulative_hazard(mission)) if isinstance(x, Model) else x for x in lives]
    ).clip(max=1e300)
    if not subsystem.cold or not subsystem.max_spares:
        with np.errstate(divide="ignore"):
            logs = np.where(hazards < 1, np.log(-np.expm1(-hazards)), np.log1p(-np.exp(-hazards)))
        failed = counts @ np.maximum(logs, -HOPELESS)
        return losses_of(np.exp(failed), -np.expm1(failed))
    steady = all(not isinstance(x, Model) or x.distribution == "exponential" for x in lives)
    if steady and (hazards.max() < _MOST_SHOCKS or np.count_nonzero(counts, axis=1).max() == 1):
        return steady_losses(hazards, counts)
    models = [
        x if isinstance(x, Model) else model("exponential", mean=mission / max(x, 1e-200))
        for x in lives
    ]
    return convolved_losses(models, mission, counts)


def _undominated(amounts: Floats) -> Indices:
    """In order of rising loss. Of equal rows the first stays."""
    left, kept = np.lexsort(amounts.T[::-1]), []
    if (np.diff(amounts[left, 1]) < 0).all():
        return left
    while len(left):
        kept.append(left[0])
        left = left[(amounts[left] < amounts[left[0]]).any(axis=1)]
    return np.array(kept)
