"""The calculators. Each returns what its command prints with `--json`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from relstore.answers.values import fraction, plain
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from pandas import DataFrame


def fit(
    data: str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]],
    *,
    at: Iterable[float] = (),
    confidence: float = 0.9,
    shape: float | None = None,
    columns: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Fit life distributions to a table of `time`, `status`, `count`, `entry` and `time_upper`.

    `at` gives the ages for P(t), `shape` adds a Weibull of that known shape, and `columns` maps
    a field to its heading.
    """
    from relstore.answers.fit import fit_table
    from relstore.api import arguments as given

    ages, level = given.ages("at", at), given.level(confidence)
    known = given.optional("shape", shape)
    fitted = fit_table(given.table(data), given.read_options(columns), ages, level, known)
    return _answer(fitted.found)


def trend(
    data: str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]],
    *,
    at: Iterable[float] = (),
    confidence: float = 0.9,
    columns: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Tell whether repaired units fail more often as they age.

    The table has `equipment`, `time`, `status` (1 an event, 0 the end of observation) and
    optionally `count`. `at` gives the ages for the mean count.
    """
    from relstore.answers.trend_results import as_json, study
    from relstore.api import arguments as given

    ages, level = given.ages("at", at) or None, given.level(confidence)
    results, warnings = study(given.table(data), given.read_options(columns), ages, level)
    return _answer(as_json(results) | {"warnings": warnings})


def evaluate(
    model: str | os.PathLike[str],
    *,
    at: Iterable[float] = (),
    parameters: Mapping[str, float] | None = None,
    method: str = "auto",
    histories: int | None = None,
    seed: int | None = None,
    confidence: float = 0.9,
    cuts: bool = False,
    paths: bool = False,
    importance: bool = False,
    db: str | os.PathLike[str] | None = None,
    equipment_type: str | None = None,
) -> dict[str, Any]:
    """Work out the reliability of the system in a TOML, Open-PSA or Galileo file.

    `parameters` replaces values of the model's own. `db` and `equipment_type` say where the
    estimates come from, if the model takes any.
    """
    from relstore.answers import evaluate_options as options
    from relstore.answers.evaluate_models import Models
    from relstore.answers.evaluate_results import results
    from relstore.api import arguments as given
    from relstore.systems.solve import solve

    ages, level, way = given.ages("at", at), given.level(confidence), options.method_of(method)
    settings = {name: given.number(name, value) for name, value in (parameters or {}).items()}
    if histories is not None:
        histories = given.whole("histories", histories, 2, options.MOST_HISTORIES)
    if seed is not None:
        seed = given.whole("seed", seed, 0)
    said: list[str] = []
    solution = Models(
        given.path("model", model),
        settings,
        None,
        None if db is None else given.path("db", db),
        equipment_type,
        lambda system, known: solve(system, way, known, level, histories=histories, seed=seed),
        said.append,
    ).solution()
    asked = options.Asked(
        cuts, paths, options.SETS_IN_JSON, importance,
        failed_count=False, between=None, explain=False, confidence=level, whole=True,
    )  # fmt: skip
    found = results(solution, ages or solution.grid().tolist(), asked)
    given.warn(said)
    return _answer(found | {"warnings": list(dict.fromkeys(found["warnings"]))})


def allocate(
    data: str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]],
    *,
    standby: str | None = None,
    mission: float | None = None,
    target: float | None = None,
    limits: Mapping[str, float] | None = None,
    max_spares: int = 10,
    mix: bool = False,
    model: str | os.PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    db: str | os.PathLike[str] | None = None,
) -> dict[str, Any]:
    """Choose spares: the least cost for `target`, or else the most reliability within `limits`.

    `data` is a table of subsystems, or the name of an equipment type in the store `db`.
    `standby` is "hot" or "cold", and `model` is a file that gives the structure.
    """
    from relstore.answers.allocate import pose, results
    from relstore.api import arguments as given
    from relstore.planning.redundancy import Allocator

    target = fraction(given.optional("target", target))
    problem, most, warnings = pose(
        given.table(data),
        given.read_options(columns),
        standby=standby,
        mission=given.optional("mission", mission),
        target=target,
        limits=[(name, given.number(name, value, 0)) for name, value in (limits or {}).items()],
        max_spares=given.whole("max_spares", max_spares, 0),
        mix=mix,
        model=None if model is None else given.path("model", model),
        db=None if db is None else given.path("db", db),
    )
    try:
        design = Allocator(problem, most).best(target)
    except RelstoreError:
        given.warn(warnings)  # they may be why nothing fits
        raise
    return _answer(results(problem, design) | {"warnings": warnings})


def interval(
    *, shape: float, scale: float, planned_cost: float, failure_cost: float
) -> dict[str, Any]:
    """Find the replacement age that costs least, for a Weibull life."""
    from relstore.answers.interval import best_interval
    from relstore.api.arguments import number

    life = number("shape", shape), number("scale", scale)
    costs = number("planned_cost", planned_cost), number("failure_cost", failure_cost)
    return _answer(best_interval(*life, *costs))


def _answer(found: dict[str, Any]) -> dict[str, Any]:
    from relstore.api.arguments import warn

    warn(found.get("warnings", ()), depth=2)
    return {key: plain(value) for key, value in found.items()}
