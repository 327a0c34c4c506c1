"""Giving a model file the store's current estimates, outside an analysis run."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relstore.etl import models
from relstore.etl.analysis.estimating import binding
from relstore.etl.analysis.estimating.binding import Source
from relstore.etl.analysis.estimating.lives import Life, Modelled, Steady
from relstore.etl.analysis.estimating.repairs import repair_model
from relstore.life import model
from relstore.life.distributions import family_named
from relstore.spelling import listed, shown
from relstore.store.attached import KnownType, known_types
from relstore.store.database import Store
from relstore.store.runs.estimated import Estimated, read_estimates
from relstore.store.runs.keeping import latest_run
from relstore.store.vocabulary import name_key
from relstore.systems.model import ModelError, Stored, System


def resolve(
    system: System,
    db: str | None,
    type_name: str | None = None,
    tell: Callable[[str], None] = lambda _: None,
) -> System:
    """The type is the only one that has the subsystems named, unless `type_name` picks it."""
    with Store(db, read_only=True) as store:
        kind = models.find_type(store, type_name) if type_name else _only_type(store, system)
        run = latest_run(store)
        found = read_estimates(store, run, kind.id) if run else []
    counted = next((each.indicator for each in found if each.indicator), {})
    models.check(system, kind.name, counted.get("unit", kind.unit), kind.subsystems)
    if run is None or not counted:
        raise ModelError(f"{shown(kind.name)} has no estimates yet. Run: relstore analyze")
    sources = [
        Source(
            x.node,
            life_of(x),
            repair_model(x.repair_times, x.indicator.get("mttr_hours") or x.node.mttr),
        )
        for x in found
    ]
    for name, component in system.components.items():
        life = component.life
        if isinstance(life, Stored) and not any(
            x.life for x in binding.branch(sources, life.subsystem)
        ):
            raise ModelError(
                f"The component {shown(name)} takes {shown(life.subsystem)}, which has no "
                "estimate. Give that subsystem a data-sheet mtbf, and run: relstore analyze"
            )
    stale = " The records have changed since." * run.records_changed
    tell(f"Using the estimates for {kind.name} as of {run.as_of}, without their bounds.{stale}")
    hourly = binding.usage_in_an_hour(
        counted["unit"], counted["exposure"], counted["calendar_hours"]
    )
    return replace(binding.bind(system, sources, hourly), unit=counted["unit"])


def _only_type(store: Store, system: System) -> KnownType:
    wanted = {name_key(subsystem) for _, subsystem in models.references(system)}
    types = known_types(store)
    shared = {kind.id: len(wanted & set(map(name_key, kind.subsystems))) for kind in types}
    best = [kind for kind in types if shared[kind.id] == max(shared.values())]
    if len(best) == 1:
        return best[0]
    names = listed([shown(kind.name) for kind in best]) or "none"
    raise ModelError(
        f"The model takes estimates from the store, but of which equipment type ({names})? "
        "Name it with --type."
    )


def life_of(found: Estimated) -> Life | None:
    name = found.indicator.get("model")
    if name is None:
        return None
    if name == "exponential":
        return Steady(found.indicator["mttf"], np.nan, np.nan)
    keys = family_named(name).parameter_names()
    return Modelled(model(name, **{key: found.fit[key] for key in keys}))
