"""The stored verdicts, read in one place so that sections cannot disagree."""

from relstore.store.runs.plans import Kit, KitLine, Replacement
from relstore.store.runs.results import Subject, TypeResults, Unit
from relstore.store.runs.systems import Component, Solved

_FLEETS_DIFFER = 0.05
_POOR_FIT = 0.01
_SLOW_SHAPE = 1.5


def slow(subject: Subject) -> bool:
    """Whether any rise of the failure rate is surely a gentle one."""
    upper = subject.weibull.shape_upper if subject.weibull else None
    return upper is not None and upper < _SLOW_SHAPE


def fits_poorly(subject: Subject) -> bool:
    return subject.fit_p_value is not None and subject.fit_p_value < _POOR_FIT


def trend(subject: Subject) -> str:
    return subject.trend.trend if subject.trend else "too_few"


def fleets_differ(kind: TypeResults) -> bool:
    return kind.whole.fleets_p_value is not None and kind.whole.fleets_p_value < _FLEETS_DIFFER


def subsystems(kind: TypeResults) -> list[Subject]:
    """Its parts, less the one that stands for the failures that name none."""
    return [part for part in kind.parts if part.scope == "subsystem"]


def failing(kind: TypeResults) -> list[Subject]:
    """The parts that have failed, most failures first."""
    failed = (part for part in kind.parts if part.counts.failures)
    return sorted(failed, key=lambda part: (-part.counts.failures, part.name))


def with_whole(kind: TypeResults, parts: list[Subject]) -> list[Subject]:
    """The whole unit and these parts; but with one part, the whole is that part over again."""
    return parts if len(parts) == len(kind.parts) == 1 else [kind.whole, *parts]


def compared(kind: TypeResults) -> list[Unit]:
    """The units that were compared with their peers, the least likely first."""
    units = (unit for unit in kind.units if unit.chance is not None and unit.exposure)
    return sorted(units, key=lambda unit: (unit.chance, -unit.failures, unit.name))


def standing_out(kind: TypeResults) -> list[Unit]:
    return [unit for unit in compared(kind) if unit.stands_out]


def dynamic(system: Solved) -> bool:
    """Whether its components depend on each other, so that none has figures of its own."""
    return system.method != "exact"


def by_importance(system: Solved) -> list[Component]:
    def rank(each: Component) -> tuple[bool, float, str]:
        # Equals differ in their last bits, and should stay in the order of their names.
        return each.basis == "none", -float(f"{abs(each.criticality or 0):.9g}"), each.component

    return sorted(system.components, key=rank)


def single_points(system: Solved) -> list[Component]:
    return [each for each in by_importance(system) if each.single_point]


def to_service(system: Solved) -> list[Component]:
    """The components with a service age, the soonest first."""
    due = (each for each in system.components if each.service_before is not None)
    return sorted(due, key=lambda each: (each.service_before, each.limiting_rank or 0))


def to_replace(kind: TypeResults) -> list[Replacement]:
    """The subsystems with an age that costs least, the largest saving first."""
    aged = (plan for plan in kind.plans.replacements if plan.age is not None)
    return sorted(aged, key=lambda plan: (-(plan.yearly_saving or 0), -(plan.saving or 0)))


def costed(kind: TypeResults) -> dict[int | None, Replacement]:
    """By subsystem, a replacement age or running to failure. It stands in for a service age."""
    plans = kind.plans.replacements
    return {
        plan.subsystem_id: plan for plan in plans if plan.age is not None or plan.run_to_failure
    }


def to_order(kit: Kit) -> list[KitLine]:
    """The dearest first."""
    wanted = (line for line in kit.lines if line.to_order)
    return sorted(wanted, key=lambda line: (-(line.cost or 0), line.part))
