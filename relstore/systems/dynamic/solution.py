"""A system solved by Markov chains, or by simulation where those are too large."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems import division, lifetime, steady
from relstore.systems.decline import Decline
from relstore.systems.dynamic import solution_causes
from relstore.systems.dynamic.chain import Chain
from relstore.systems.dynamic.solution_joined import Joined
from relstore.systems.model import DYNAMIC_KINDS, Dependency, Gate, ModelError, System
from relstore.systems.readers import unused
from relstore.systems.reading import ordering, static_reading, under
from relstore.systems.solution import Curves, Settings, Solution, checked
from relstore.systems.structure import Structure

if TYPE_CHECKING:
    from relstore.systems.dynamic.simulation import Simulated

Figure = TypeVar("Figure")
_PILOT = 2000  # histories, to find a grid
_FAILURES_FOR_SHARES = 100
_FAR_TAIL = 1e-4
_FINAL = Phrase(
    mark(
        "The chain takes the first failure of the system as final, even where a 'not' or 'xor' "
        "would bring it up again."
    )
)
_NO_CAUSES = mark(
    "There are no causes: only {failed:,.0f} of {count:,} simulated histories failed. Ask for a "
    "later time, or for more --histories."
)
_ROUGH_CAUSES = mark("Up to time {time:g}, too few histories failed to tell the causes' shares.")
_SIMULATED = {
    "the figures are": mark("No Markov chain could be solved, so the figures are simulated. {why}"),
    "the MTTF is": mark("No Markov chain could be solved, so the MTTF is simulated. {why}"),
    "the shares of the causes are": mark(
        "No Markov chain could be solved, so the shares of the causes are simulated. {why}"
    ),
}


class DynamicSolution(Solution):
    """`structure` and `single_points` are those of the static reading.

    A `static` system comes here for its causes, or to be solved by a method that is forced.
    """

    def __init__(
        self,
        system: System,
        structure: Structure | None,
        settings: Settings,
        static: Solution | None,
    ) -> None:
        super().__init__(system, structure)
        self._settings, self.independent = settings, static is not None
        self._static = static if settings.method in ("auto", "exact") else None
        self._joined: Joined | None = None
        self._simulations: dict[tuple[bytes, bool], Simulated] = {}
        self._cause_error = 0.0
        self._wants_causes = bool(system.causes) if settings.causes is None else settings.causes
        _refuse_negated_gates(system)
        # Where a failure can undo another, a part's first failure tells too little.
        recovers = not self._static and not division.negated(system).isdisjoint(self._changing())
        if settings.method == "simulation":
            self.method = "simulation"
        elif not self._static:
            try:
                self._joined = Joined(system, whole=self.independent or recovers)
            except ModelError as error:
                self._give_up_chains(error)
            else:
                self.method = "markov" if self._joined.parts else "exact"
                self._warn(*self._joined.warnings, *[_FINAL] * recovers)

    def _changing(self) -> set[str]:
        dependencies = (x for x in self.system.nodes.values() if isinstance(x, Dependency))
        return {*self._timed, *(name for each in dependencies for name in each.dependents)}

    def _names(self) -> tuple[str, ...]:
        inside = under(self.system, [self.system.top])
        if ordering(self.system):
            inside = set(self.system.components).difference(unused(self.system))
        return tuple(name for name in self.system.components if name in inside)

    @cached_property
    def structure(self) -> Structure:
        return self._structure or Structure(static_reading(self.system))

    @cached_property
    def never_recovers(self) -> bool:
        solved = self._exact_or_joined
        return solved.never_recovers if solved else True

    @property
    def _exact_or_joined(self) -> Solution | None:
        return self._joined.top if self._joined else self._static

    def _warn(self, *warnings: str) -> None:
        self.warnings += [each for each in dict.fromkeys(warnings) if each not in self.warnings]

    def _simulate_instead(self, error: ModelError, what: str) -> None:
        if self._settings.method not in ("auto", "simulation"):
            raise ModelError(
                f"--method {self._settings.method} cannot solve this model. {error} Leave --method "
                f"out, and {what} simulated."
            ) from None
        self._warn(Phrase(_SIMULATED[what], why=error.args[0]))

    def _give_up_chains(self, error: ModelError) -> None:
        self._simulate_instead(error, "the figures are")
        self._joined, self.method = None, "simulation"

    def _simulated(self, times: Floats, *, causes: bool = False) -> "Simulated":
        causes = causes or (self.method == "simulation" and self._wants_causes)
        if (key := (times.tobytes(), causes)) not in self._simulations:
            self._simulations[key] = self._simulate(times, self._settings, causes)
        return self._simulations[key]

    def _simulate(self, times: Floats, settings: Settings, causes: bool) -> "Simulated":
        from relstore.systems.dynamic import simulation

        seed = self._settings.seed
        return simulation.simulate(
            self.system,
            times,
            confidence=self._settings.confidence,
            histories=settings.histories,
            most=settings.most_histories,
            seed=simulation.SEED if seed is None else seed,
            causes=causes,
        )

    @np.errstate(all="ignore")
    def curves(self, times: ArrayLike) -> Curves:
        at = checked(times)
        if self._static:
            return self._static.curves(at)
        if self._joined:
            try:
                curves = self._joined.top.curves(at)
            except ModelError as error:
                self._give_up_chains(error)
            else:
                self._warn(*(doubts := self._joined.doubts(at)))
                return self._without_false_rates(curves, in_doubt=bool(doubts))
        found = self._simulated(at)
        self._warn(*found.warnings)
        p = found.reliability
        return Curves(at, p, found.unreliability, found.density, found.density / p)

    def _without_false_rates(self, curves: Curves, *, in_doubt: bool) -> Curves:
        """Phases have a finite hazard at age 0, and an exponential tail, whatever the life has."""
        unknown = (curves.reliability < _FAR_TAIL) & in_doubt
        if any(np.isinf(each.hazard(0.0)) for each in self.laws.values()):
            unknown |= curves.times == 0
        density, hazard = (np.where(unknown, np.nan, x) for x in (curves.density, curves.hazard))
        return replace(curves, density=density, hazard=hazard)

    def error(self, times: ArrayLike) -> float:
        at = self.curves(times).times
        if self._static:
            return max(self._static.error(at), self._cause_error)
        if self._joined:
            return max(self._joined.error(at), self._cause_error)
        return self._simulated(at).error

    def bounds(self, times: ArrayLike) -> tuple[Floats, Floats] | None:
        at = self.curves(times).times
        if self.method != "simulation":
            return None
        found = self._simulated(at)
        self.histories = found.histories
        return found.lower, found.upper

    def causes(self, times: ArrayLike) -> dict[str, Floats]:
        curves = self.curves(times)
        if not self.never_recovers:
            if self._wants_causes:
                self._warn(
                    Phrase(
                        mark("There are no causes, since a failure of this system is not final.")
                    )
                )
            return {}
        found = self._causes_by_chain(curves.times)
        if found is None and self._wants_causes:
            found = self._causes_by_simulation(curves.times)
        if found is None:
            return {}
        return solution_causes.shared_out(self.system, found, curves.unreliability)

    def _causes_by_simulation(self, times: Floats) -> dict[str, Floats] | None:
        found = self._simulated(times, causes=True)
        if self.method == "simulation":
            return found.causes
        # Shares are scaled up to a Q(t) that is known far better than they are.
        failed = found.unreliability * found.histories
        if failed.max() < _FAILURES_FOR_SHARES:
            self._warn(Phrase(_NO_CAUSES, failed=failed.max(), count=found.histories))
            return None
        if (rough := (failed < _FAILURES_FOR_SHARES) & (times > 0)).any():
            self._warn(Phrase(_ROUGH_CAUSES, time=times[rough].max()))
        self._cause_error = 2 / math.sqrt(failed[failed >= _FAILURES_FOR_SHARES].min())
        return found.causes

    def _causes_by_chain(self, times: Floats) -> dict[str, Floats] | None:
        if self.method == "simulation" or self._settings.causes is False:
            return None
        try:
            if self._cause_chain is None:
                return None
            found = self._cause_chain.curves(times)
        except ModelError as error:
            self._cause_chain = None
            if self._wants_causes:
                self._simulate_instead(error, "the shares of the causes are")
            return None
        self._cause_error = found.error
        return found.causes

    @cached_property
    def _cause_chain(self) -> Chain | None:
        return solution_causes.whole_chain(self.system, self.laws, wanted=self._wants_causes)

    def lower_bound_from(self, latest: float) -> float | None:
        if not (self.has_renewals and (self._static or self._joined)):
            return None
        return self._over_life(lambda solution: solution.lower_bound_from(latest))

    def lifelong(self) -> Solution | None:
        return self._lifelong

    @cached_property
    def _lifelong(self) -> Solution | None:
        try:
            return self._joined.lifelong if self._joined else self._static
        except ModelError:
            return None

    def _over_life(self, figure: Callable[[Solution], Figure]) -> Figure | None:
        return figure(self._lifelong) if self._lifelong else None

    def mttf(self) -> float:
        return self._mttf[0]

    def mttf_bounds(self) -> tuple[float, float] | None:
        return self._mttf[1]

    @cached_property
    def _mttf(self) -> tuple[float, tuple[float, float] | None]:
        if self._static:
            return self._static.mttf(), None
        if not self.changes_with_time:
            return math.nan, None
        if self._joined:
            try:
                mean = self._joined.mttf()
            except ModelError as error:
                if self._settings.method == "markov":
                    self._warn(Phrase(mark("There is no MTTF. {why}"), why=error.args[0]))
                    return math.nan, None
                self._simulate_instead(error, "the MTTF is")
            else:
                self._warn(*self._joined.warnings)
                return mean, None
        # Its histories are its own, so any times will do.
        found = next(iter(self._simulations.values()), None) or self._simulated(np.zeros(1))
        return found.mttf, (found.mttf_lower, found.mttf_upper)

    def grid(self) -> Floats:
        return self._grid.copy()

    @cached_property
    def _grid(self) -> Floats:
        if (grid := self._over_life(Solution.grid)) is not None:
            return grid
        means = [each.mean for each in self.laws.values() if 0 < each.mean < math.inf]
        if not means:
            return np.zeros(1)
        pilot = replace(self._settings, histories=None, most_histories=_PILOT)
        mean = self._simulate(np.zeros(1), pilot, causes=False).mttf
        return lifetime.round_times(2.5 * mean if 0 < mean < math.inf else 3 * max(means))

    def steepest_decline(self) -> Decline | None:
        found = self._over_life(Solution.steepest_decline)
        # To blame the whole system says nothing.
        if found and self._joined and self._joined.top.system.top in self._joined.parts:
            return replace(found, limiting=(), shares=())
        return found

    @cached_property
    def long_run(self) -> steady.LongRun | None:
        return None if ordering(self.system) else super().long_run

    def chances(self, times: ArrayLike) -> tuple[Floats, Floats]:
        if not self.independent:
            raise ModelError("In a dynamic model, the components have no chances of their own.")
        return super().chances(times)


def _refuse_negated_gates(system: System) -> None:
    for name in sorted(division.negated(system)):
        if isinstance(node := system.nodes.get(name), Gate) and node.kind in DYNAMIC_KINDS:
            raise ModelError(
                f"The {node.kind} gate {name!r} lies under a not or xor gate, where it has no "
                "agreed meaning. Describe that part without the not or xor."
            )
