"""Putting the subsystems' estimates into a system model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.lives import Life, Modelled, Steady
from relstore.etl.analysis.estimating.series import Series
from relstore.life import Model, model
from relstore.store.records import Node
from relstore.store.vocabulary import name_key
from relstore.systems.model import Fixed, Stored, System

NEVER_FAILS = Fixed(1.0, 0.0)
_FEW = 8
_USAGE_IN_AN_HOUR = {"h": 1.0, "d": 1 / 24}


@dataclass(frozen=True)
class Source:
    """What is known of one subsystem."""

    node: Node
    life: Life | None
    repair_hours: Model | None


def branch(sources: Sequence[Source], name: str) -> list[Source]:
    """The named subsystem, then all that are inside it: their failures are its failures."""
    found = [source for source in sources if name_key(source.node.name) == name_key(name)]
    for parent in found:
        found += [source for source in sources if source.node.parent_id == parent.node.id]
    return found


def usage_in_an_hour(unit: str, exposure: float, calendar_hours: float) -> float | None:
    """A repair costs a unit of distance or cycles what it would have run meanwhile."""
    return _USAGE_IN_AN_HOUR.get(unit, exposure / calendar_hours if exposure else None)


def bind(system: System, sources: Sequence[Source], hourly: float | None) -> System:
    """A subsystem with no estimate never fails; one with no repair time gets no repair."""
    components = {}
    for name, component in system.components.items():
        life, repair = component.life, component.repair
        if isinstance(life, Stored):
            lives = [each.life for each in branch(sources, life.subsystem) if each.life]
            life = _as_model(lives) if lives else NEVER_FAILS
        if isinstance(repair, Stored):
            hours = _repair_hours(branch(sources, repair.subsystem))
            repair = _scaled(hours, hourly) if hours and hourly else None
        components[name] = replace(component, life=life, repair=repair)
    return replace(system, components=components)


def _as_model(lives: Sequence[Life]) -> Model:
    if all(isinstance(life, Steady) for life in lives):
        return model("exponential", mean=1 / sum(1 / life.mttf() for life in lives))
    if len(lives) == 1 and isinstance(lives[0], Modelled):
        return lives[0].model
    return _Joined(lives[0] if len(lives) == 1 else Series(tuple(lives), None))


def _repair_hours(sources: Sequence[Source]) -> Model | None:
    """Its own, or else the mean of its parts', by how often each fails."""
    if sources[0].repair_hours:
        return sources[0].repair_hours
    known = [(x.repair_hours.mean, 1 / x.life.mttf()) for x in sources if x.repair_hours and x.life]
    if not sum(rate for _, rate in known):
        return None
    means, rates = zip(*known, strict=True)
    return model("exponential", mean=float(np.average(means, weights=rates)))


def _scaled(hours: Model, factor: float) -> Model:
    parameters = hours.parameters
    if hours.distribution == "lognormal":
        parameters["mu"] += math.log(factor)
    else:
        parameters["mean" if "mean" in parameters else "scale"] *= factor
    return model(hours.distribution, **parameters)


@dataclass(frozen=True)
class _Joined(Model):
    """Any life, such as several in series, as a distribution."""

    distribution: ClassVar[str] = "series"
    life: Life

    def __post_init__(self) -> None:
        """It has no parameters to check."""

    @cached_property
    def mean(self) -> float:
        return self.life.mttf()

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.life.cumulative_hazard(t.ravel()).reshape(t.shape)

    def _log_hazard(self, t: Floats) -> Floats:
        return np.log(self.life.hazard(t.ravel())).reshape(t.shape)

    def _quantile(self, p: Floats) -> Floats:
        if p.size <= _FEW:
            return np.reshape([self.life.quantile(share) for share in p.ravel()], p.shape)
        # A simulation draws its lives this way.
        return np.exp(np.interp(np.log(-np.log1p(-p)), *self._inverse))

    @cached_property
    def _inverse(self) -> tuple[Floats, Floats]:
        ends = np.clip([self.life.quantile(1e-12), self.life.quantile(1 - 1e-12)], 1e-250, 1e250)
        ages = np.geomspace(ends[0], ends[1], 4000)
        return np.log(self.life.cumulative_hazard(ages)), np.log(ages)
