"""Allocations against brute force, closed forms and quadrature."""

import itertools
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import integrate, linalg, special, stats

from relstore.errors import RelstoreError
from relstore.life import model
from relstore.planning.redundancy import Allocator, Choice, Problem, Subsystem, branching, pareto
from relstore.planning.redundancy.cold import convolved_losses, steady_losses
from relstore.systems.model import Component, Fixed, Gate, Network, System
from relstore.systems.structure import Structure

RESOURCES = ("cost", "mass", "volume")
LINKS = (("s", "u", "a"), ("u", "t", "b"), ("s", "v", "c"), ("v", "t", "d"), ("u", "v", "e"))
# Each shape's nodes, and its minimal paths.
SHAPES = {
    "series": (None, ["abcd"]),
    "series model": ({"top": Gate("or", tuple("abcd"))}, ["abcd"]),
    "bridge": ({"top": Network(LINKS, "s", "t")}, ["ab", "cd", "aed", "ceb"]),
    "vote and tail": (
        {"top": Gate("or", ("a", "vote", "e")), "vote": Gate("at_least", tuple("bcd"), 2)},
        ["abce", "abde", "acde"],
    ),
}


def structure_of(nodes, names):
    parts = {name: Component(Fixed(0.9, 0.1)) for name in names}
    return Structure(System("model", "top", parts, nodes)) if nodes else None


def group_failure(hazards, cold):
    if not cold:
        return math.prod(-math.expm1(-h) for h in hazards)
    chain = np.diag([-h for h in hazards] + [0]) + np.diag(hazards, 1)
    return linalg.expm(chain)[0, -1]


def every_design(problem, paths):
    """The chance of failure and the totals of each design, by the states of the subsystems."""
    tables = []
    for x in problem.subsystems:
        groups = [
            units
            for size in range(1, x.max_spares + 2)
            for units in itertools.combinations_with_replacement(x.choices, size)
            if problem.mix or len(set(units)) == 1
        ]
        failures = [group_failure([u.life for u in units], x.cold) for units in groups]
        uses = [np.sum([u.uses for u in units], axis=0) for units in groups]
        tables.append(np.column_stack([failures, uses]))
    picks = np.indices([len(table) for table in tables]).reshape(len(tables), -1)
    rows = np.array([table[at] for table, at in zip(tables, picks, strict=True)])
    failed = 0
    for state in itertools.product([False, True], repeat=len(rows)):
        up = {x.name for x, works in zip(problem.subsystems, state, strict=True) if works}
        if not any(up >= set(path) for path in paths):
            failed += np.where(np.array(state)[:, None], 1 - rows[..., 0], rows[..., 0]).prod(0)
    return failed, rows[..., 1:].sum(axis=0)


def seeded(shape, seed):
    rng = np.random.default_rng(seed)
    nodes, paths = SHAPES[shape]
    names, size = sorted(set("".join(paths))), rng.choice([1, 1e-2, 1e-5])
    subsystems = tuple(
        Subsystem(
            name,
            tuple(
                Choice(
                    str(kind),
                    size * rng.uniform(0.05, 0.8),
                    tuple(rng.uniform(1, 6, 3).round(seed % 3).tolist()),
                )
                for kind in range(rng.integers(1, 3))
            ),
            cold=bool(size > 1e-5 and rng.integers(2)),
            max_spares=2,
        )
        for name in names
    )
    structure = structure_of(nodes, names)
    return Problem(subsystems, RESOURCES, 1.0, bool(rng.integers(2)), structure), paths, rng


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("shape", SHAPES)
def test_small_allocations_agree_with_brute_force(shape, seed):
    problem, paths, rng = seeded(shape, seed)
    failed, totals = every_design(problem, paths)
    # Limits that one design meets exactly.
    limited = [[0], [0, 1], [1, 2], [0, 1, 2]][seed % 4]
    most = totals[rng.integers(len(totals))].round(2)
    limits = {RESOURCES[at]: most[at] for at in limited}
    fits = (totals[:, limited] <= most[limited] + 1e-9).all(axis=1)
    design = Allocator(problem, limits).best()
    assert design.optimal
    assert -math.expm1(-design.loss) == pytest.approx(failed[fits].min(), rel=1e-8, abs=0)
    assert all(design.totals[name] <= limit for name, limit in limits.items())

    allowed = max(1.01 * np.quantile(failed[fits], 0.1), 1e-11)
    for given, within in (({}, True), (limits, fits)):
        design = Allocator(problem, given).best(float(1 - allowed))
        reach = within & (failed <= allowed)
        cheapest = reach & (totals[:, 0] < totals[reach, 0].min() + 1e-9)
        assert design.optimal
        assert design.totals["cost"] == pytest.approx(totals[reach, 0].min())
        assert -math.expm1(-design.loss) == pytest.approx(failed[cheapest].min(), rel=1e-8, abs=0)


@pytest.mark.parametrize("seed", range(3))
def test_the_frontier_is_the_best_at_every_cost(seed):
    problem, paths, _ = seeded("series", seed)
    failed, totals = every_design(problem, paths)
    allocator = Allocator(problem, {"cost": float(np.median(totals[:, 0]))})
    costs, losses, complete = allocator.frontier(allocator.best())
    assert complete
    for cost in totals[totals[:, 0] <= costs[-1], 0][:200]:
        drawn = -math.expm1(-losses[costs <= cost + 1e-9].min())
        assert drawn == pytest.approx(failed[totals[:, 0] <= cost + 1e-9].min(), rel=1e-8, abs=0)


@pytest.mark.parametrize("seed", range(3))
def test_a_search_cut_short_is_not_called_optimal_and_its_gap_holds(seed, monkeypatch):
    problem, paths, _ = seeded("bridge", seed)
    failed, totals = every_design(problem, paths)
    budget = float(np.median(totals[:, 0]))
    monkeypatch.setattr(branching, "WORK", 1)
    design = Allocator(problem, {"cost": budget}).best()
    assert not design.optimal
    assert 0 < design.gap < 1
    least = failed[totals[:, 0] <= budget + 1e-9].min()
    assert -math.expm1(-design.loss) * (1 - design.gap) <= least * (1 + 1e-9)


def test_the_integer_programme_takes_no_design_that_fits_only_within_its_tolerance(monkeypatch):
    monkeypatch.setattr(pareto, "_MOST_SUMS", 0)
    parts = tuple(Subsystem(x, (Choice("", 0.1, (1e11 + 1,)),), False, 1) for x in "abc")
    design = Allocator(Problem(parts, ("cost",)), {"cost": 5e11 + 4}).best()
    assert (design.totals["cost"], design.optimal) == (4e11 + 4, True)


def test_limits_that_clash_say_what_would_do():
    choices = Choice("light", 0.1, (9.0, 1.0)), Choice("cheap", 0.1, (1.0, 7.0))
    problem = Problem((Subsystem("a", choices, False, 3),), ("cost", "mass"))
    with pytest.raises(RelstoreError, match="cost to 9, or on mass to 7"):
        Allocator(problem, {"cost": 5, "mass": 5}).best()


@pytest.mark.parametrize(("a", "b"), [(1e-7, 3e-7), (0.5, 2.0), (30.0, 50.0), (0.01, 900.0)])
def test_two_different_cold_units_of_constant_rate(a, b):
    works = (b * math.exp(-a) - a * math.exp(-b)) / (b - a)
    expected = a * b / 2 * (1 - (a + b) / 3) if b < 1e-6 else -math.log(works)
    counts = np.array([[1, 0], [0, 1], [1, 1]])
    assert steady_losses(np.array([a, b]), counts)[2] == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("shape", "mission"), [(0.3, 1), (1, 1e-3), (2.5, 9), (40, 130)])
def test_convolution_of_gamma_lives_is_a_gamma(shape, mission):
    counts = np.array([x for x in itertools.product(range(4), repeat=2) if any(x)])
    lives = [model("gamma", shape=shape * n, scale=1) for n in (1, 2)]
    losses, total = convolved_losses(lives, mission, counts), shape * (counts @ [1, 2])
    assert -np.expm1(-losses) == pytest.approx(special.gammainc(total, mission), rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("shapes", "mission"), [((0.5, 0.5), 300), ((3, 3), 900), ((0.7, 8), 1500)]
)
def test_cold_weibull_units_agree_with_quadrature(shapes, mission):
    first, second = (stats.weibull_min(shape, scale=1000) for shape in shapes)
    expected = integrate.quad(
        lambda p: second.cdf(mission - first.ppf(p)), 0, first.cdf(mission), epsrel=1e-10
    )[0]
    lives = [model("weibull", shape=shape, scale=1000) for shape in shapes]
    loss = convolved_losses(lives, mission, np.array([[1, 0], [0, 1], [1, 1]]))[2]
    assert -math.expm1(-loss) == pytest.approx(expected, rel=1e-7)


@pytest.mark.skipif(os.name == "nt", reason="reaches the C library as POSIX does")
def test_what_the_solver_prints_stays_off_standard_output():
    script = """
import ctypes
from relstore.planning.redundancy.knapsack import _silence
with _silence():
    ctypes.CDLL(None).puts(b"stray line")
print("after")
"""
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    assert subprocess.check_output([sys.executable, "-c", script], env=buffered) == b"after\n"
