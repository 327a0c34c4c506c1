"""Picks the way to solve a system: exactly, by Markov chains, or by simulation."""

from relstore.systems.model import ModelError, System
from relstore.systems.reading import ordering, static_reading
from relstore.systems.solution import Settings, Solution
from relstore.systems.structure import Structure

__all__ = ["Solution", "solve", "static_reading"]


def solve(
    system: System,
    method: str = "auto",
    structure: Structure | None = None,
    confidence: float = 0.9,
    *,
    histories: int | None = None,
    seed: int | None = None,
    causes: bool | None = None,
    most_histories: int | None = None,
) -> Solution:
    """`structure` is that of the `static_reading`, to reuse it.

    With `causes` they are worked out whatever it costs. By default they are if the model names
    them, or if it is dynamic and small.
    """
    settings = Settings(method, confidence, histories, seed, causes, most_histories)
    reason, static = ordering(system), None
    if reason is None:
        static = Solution(system, structure or Structure(static_reading(system)))
        structure = static.structure
        if repaired := static.repairs_left_out():
            reason, static = f"the repair of {repaired[0]!r} while the system runs", None
    if static and method in ("auto", "exact") and not (system.causes if causes is None else causes):
        return static
    if reason and method == "exact":
        raise ModelError(
            f"The model {system.name!r} cannot be solved with --method exact, which needs "
            f"independent components: it has {reason}. Leave --method out."
        )
    # Loaded late, since start-up is most of the time that a small model takes.
    from relstore.systems.dynamic.solution import DynamicSolution

    return DynamicSolution(system, structure, settings, static)
