"""The rules by which stored figures become words, shared so that sections cannot disagree."""

from typing import Literal

from relstore.store.run_results import Subject, TypeResults, Unit

# With fewer, the analysis keeps a constant rate whatever the failures look like.
ENOUGH_FAILURES = 5
_FALSE_ALARM = 0.05
_SLOW_SHAPE = 1.5

Ageing = Literal["rising", "falling", "unclear", "too_few"]


def ageing(subject: Subject) -> Ageing:
    """How the failure rate changes with age."""
    fit = subject.weibull
    if fit is None or fit.failures < ENOUGH_FAILURES:
        return "too_few"
    if subject.model not in (None, "exponential"):
        if fit.shape_lower is not None and fit.shape_lower > 1:
            return "rising"
        if fit.shape_upper is not None and fit.shape_upper < 1:
            return "falling"
    return "unclear"


def slow(subject: Subject) -> bool:
    """Whether any rise of the failure rate is surely a gentle one."""
    upper = subject.weibull.shape_upper if subject.weibull else None
    return upper is not None and upper < _SLOW_SHAPE


def failing(kind: TypeResults) -> list[Subject]:
    """The parts that have failed, most failures first."""
    failed = (part for part in kind.parts if part.counts.failures)
    return sorted(failed, key=lambda part: (-part.counts.failures, part.name))


def compared(kind: TypeResults) -> list[Unit]:
    """The units that were compared with their peers, the least likely first."""
    units = (unit for unit in kind.units if unit.chance is not None and unit.exposure)
    return sorted(units, key=lambda unit: (unit.chance, -unit.failures, unit.name))


def standing_out(kind: TypeResults) -> list[Unit]:
    """The units worse than chance explains, allowing for how many were compared (Bonferroni)."""
    units = compared(kind)
    return [u for u in units if u.chance is not None and u.chance < _FALSE_ALARM / len(units)]
