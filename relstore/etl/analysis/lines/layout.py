"""A type of bunkering line as one system: its attached model, or else its subsystems in series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relstore.etl.analysis.counting import tally
from relstore.etl.analysis.estimating.binding import Source, bind, branch
from relstore.etl.analysis.estimating.lives import Life, Steady
from relstore.etl.analysis.estimating.repairs import repair_model
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.etl.analysis.histories.history import History
from relstore.store.records import NO_SUBSYSTEM, Node
from relstore.store.vocabulary import UNASSIGNED_LABEL
from relstore.systems import laws
from relstore.systems.model import Component, Gate, Stored, System
from relstore.systems.reading import ordering, static_reading
from relstore.systems.structure import Structure

_TOP = "\0line"  # no name of the user's


@dataclass(frozen=True)
class Layout:
    system: System
    structure: Structure
    sources: Sequence[Source]
    studied: Mapping[int, Studied]  # by the id of each source's node
    life: Life | None  # from new; None if nothing has an estimate

    @cached_property
    def dynamic(self) -> bool:
        return ordering(self.system) is not None

    @cached_property
    def bound(self) -> System:
        """With the estimates put in. An element with no repair of its own takes its subsystem's."""
        components = {
            name: replace(x, repair=x.repair or x.life) if isinstance(x.life, Stored) else x
            for name, x in self.system.components.items()
        }
        return bind(replace(self.system, components=components), self.sources, 1.0)

    @cached_property
    def behind(self) -> dict[str, list[Studied]]:
        """The subsystems of each element; none for a life that the model's file gives."""
        found = {}
        for name in self.system.components if self.dynamic else self.structure.components:
            life = self.system.components[name].life
            inside = branch(self.sources, life.subsystem) if isinstance(life, Stored) else []
            parents = {source.node.parent_id for source in inside}
            # A parent that only groups its children is no further way to fail.
            ids = [x.node.id for x in inside if x.life or x.node.id not in parents]
            found[name] = [self.studied[key] for key in ids]
        return found

    @cached_property
    def unrated(self) -> int:
        parts = [part for each in self.behind.values() for part in each]
        return len({part.subject.subsystem_id for part in parts if not part.estimate.model})

    def constant(self, name: str) -> bool:
        if parts := self.behind[name]:
            return all(isinstance(x.estimate.life, Steady | None) for x in parts)
        law = laws.law_of_life(self.system.components[name].life)
        return isinstance(law, laws.Steady) or laws.memoryless(law)

    @property
    def constant_rates(self) -> bool:
        return all(map(self.constant, self.behind))


def in_series(history: History, studied: Sequence[Studied]) -> Layout:
    parts = [
        part
        for part in studied[1:] or studied
        if part.estimate.model or not any(part.subject.contains(x.subject) for x in studied)
    ]
    sources = [_source(history, part) for part in parts]
    components = {x.node.name: _component(x) for x in sources}
    top = {_TOP: Gate("or", tuple(components), block=True)}
    system = System(history.units[0].type_name, _TOP, components, top, history.unit)
    by_id = {source.node.id: part for source, part in zip(sources, parts, strict=True)}
    whole = studied[0].estimate
    return Layout(system, Structure(system), sources, by_id, whole.life if whole.model else None)


def by_model(history: History, studied: Sequence[Studied], life: SystemLife) -> Layout:
    """A failure that names no subsystem has no place in the model, so it stops the line."""
    by_id = {x.subject.node.id: x for x in studied if x.subject.node}
    for part in studied:
        if part.subject.scope == "unassigned" and part.estimate.model:
            source, model = _source(history, part), life.system
            by_id[source.node.id] = part
            system = replace(
                model,
                top=_TOP,
                components={**model.components, source.node.name: _component(source)},
                nodes={**model.nodes, _TOP: Gate("or", (model.top, source.node.name))},
            )
            structure = Structure(static_reading(system))
            life = replace(life, system=system, structure=structure)
            life = replace(life, sources=[*life.sources, source])
    return Layout(life.system, life.structure, life.sources, by_id, life)


def _component(source: Source) -> Component:
    return Component(Stored(source.node.name))


def _source(history: History, part: Studied) -> Source:
    """An element that stands for itself alone, without what is inside it."""
    name = UNASSIGNED_LABEL if part.subject.scope == "unassigned" else history.units[0].type_name
    node = part.subject.node or Node(NO_SUBSYSTEM, history.type_id, name, None, "", None, None)
    hours = tally.repair_hours(history, part.subject.rows)
    hours = hours[~np.isnan(hours)]
    repair = repair_model({}, float(hours.mean()) if len(hours) else node.mttr)
    life = part.estimate.life if part.estimate.model else None
    return Source(replace(node, parent_id=None), life, repair)
