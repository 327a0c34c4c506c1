"""An equipment type's current estimates and costs, read as the matter of an allocation."""

from collections.abc import Iterator, Mapping

from relstore.errors import RelstoreError
from relstore.etl import models
from relstore.etl.analysis.estimating import binding
from relstore.etl.analysis.estimating.binding import Source
from relstore.etl.calculators.allocation_files import Asked, Matter
from relstore.etl.calculators.stored_lives import life_of
from relstore.life import Model
from relstore.planning.redundancy import Choice, Subsystem
from relstore.spelling import listed, shown
from relstore.store.database import Store
from relstore.store.runs.estimated import read_estimates
from relstore.store.runs.keeping import latest_run
from relstore.store.stock import read_spares
from relstore.store.tables.base import MONEY_SCALE
from relstore.systems.model import Component, Stored, System

_NAMED = 50


def read_stored_type(
    db: str | None, name: str, asked: Asked, components: Mapping[str, Component] | None
) -> Matter:
    """A row for each subsystem's own failures, or for each component's whole branch."""
    try:
        with Store(db, read_only=True) as store:
            kind = models.find_type(store, name)
            run = latest_run(store)
            found = read_estimates(store, run, kind.id) if run else []
            with store.reading() as connection:
                prices = {part.id: part.cost_e4 for part in read_spares(connection)}
    except RelstoreError as error:
        raise RelstoreError(f"There is no file {shown(name)}. {error}") from None
    source = shown(kind.name)
    if not kind.subsystems:
        raise RelstoreError(
            f"{source} has no subsystems. Load them: relstore import FILE --kind subsystems"
        )
    unit = next((x.indicator["unit"] for x in found if x.indicator), None)
    if run is None or unit is None:
        raise RelstoreError(f"{source} has no estimates yet. Run: relstore analyze")
    if asked.mission is None or asked.standby is None:
        raise RelstoreError(
            f"Give the length of the mission in {unit}, and the kind of spares, as "
            "--mission 10000 --standby cold."
        )
    subsystems, lifeless, unpriced = [], [], []
    for row, branch in _rows([Source(x.node, life_of(x), None) for x in found], components):
        node, life = branch[0].node, _joined(branch)
        if life is None:
            heading = any(x.node.parent_id == node.id for x in found) and components is None
            lifeless += [shown(node.name)] * (not heading)
            continue
        cost = prices.get(node.part_id) if node.part_id else None
        cost = node.planned_cost_e4 if cost is None else cost
        unpriced += [shown(node.name)] * (cost is None)
        choice = Choice("", life, ((cost or 0) / MONEY_SCALE,))
        spares = 0 if cost is None else asked.max_spares
        subsystems.append(Subsystem(row, (choice,), asked.standby == "cold", spares))
    lacks = []
    if lifeless:
        lacks.append(
            f"No estimate, so left out, which overstates the reliability: "
            f"{listed(lifeless, _NAMED)}. Give each a data-sheet mtbf, and run: relstore analyze"
        )
    if unpriced:
        lacks.append(
            f"No cost, so counted with no spares and at no cost: {listed(unpriced, _NAMED)}. "
            "Give each a part that has a cost, or a planned_cost."
        )
    if len(unpriced) == len(subsystems):
        raise RelstoreError("\n".join([f"No subsystem of {source} has a life and a cost.", *lacks]))
    stale = " The records have changed since." * run.records_changed
    basis = (
        f"The lives are the estimates for {source} as of {run.as_of}, in {unit}, from new and "
        f"without their bounds. Failures that name no subsystem are not counted. A spare costs "
        f"one piece of its part.{stale}"
    )
    return Matter(source, tuple(subsystems), ("cost",), [basis, *lacks])


def _rows(
    sources: list[Source], components: Mapping[str, Component] | None
) -> Iterator[tuple[str, list[Source]]]:
    if components is None:
        yield from ((x.node.name, [x]) for x in sources)
        return
    for name, component in components.items():
        life = component.life
        if branch := binding.branch(sources, life.subsystem if isinstance(life, Stored) else name):
            yield name, branch


def _joined(branch: list[Source]) -> Model | None:
    name = branch[0].node.name
    alone = System(name, name, {name: Component(Stored(name))}, {})
    life = binding.bind(alone, branch, None).components[name].life
    return life if isinstance(life, Model) else None
