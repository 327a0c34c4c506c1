"""The 90 % bounds hold the truth as often as promised, in simulated Weibull samples.

Bounds take milliseconds, so few samples can go through them. A larger run therefore counts
likelihood ratios, and the bounds must agree with those even in the samples nearest the cut.
"""

import numpy as np
import pytest

from benchmarks import coverage

pytestmark = [
    pytest.mark.parametrize("design", coverage.DESIGNS),
    pytest.mark.parametrize("failures", coverage.TARGETS),
]


def samples(design, failures, replicates):
    time, failed = coverage.simulate(design, failures, replicates)
    usable = coverage.has_estimate(time, failed)
    return time[usable], failed[usable]


def assert_on_target(held, failures, errors):
    """Allow a number of binomial standard errors beyond each end of the target."""
    target = np.array(coverage.TARGETS[failures])
    low, high = target + np.array([-errors, errors]) * np.sqrt(target * (1 - target) / len(held))
    shares = dict(zip(coverage.TRUTH, held.mean(axis=0), strict=True))
    assert all(low <= share <= high for share in shares.values()), shares


def test_the_bounds_of_a_fit_cover_the_truth(design, failures):
    time, failed = samples(design, failures, 100)
    held = coverage.held_by_fit(time, failed)
    assert (held == (coverage.likelihood_ratios(time, failed) <= coverage.CUT)).all()
    # Over 50 figures, chance alone would often put one beyond two standard errors.
    assert_on_target(held, failures, errors=2.5)


def test_the_cut_that_the_bounds_follow_meets_the_target_with_no_margin(design, failures):
    time, failed = samples(design, failures, 5000)
    assert failed.sum(axis=1).mean() == pytest.approx(failures, rel=0.02)
    ratios = coverage.likelihood_ratios(time, failed)
    assert_on_target(ratios <= coverage.CUT, failures, errors=0)
    rows = coverage.nearest_the_cut(ratios, 3)
    held = coverage.held_by_fit(time[rows], failed[rows])
    assert (held == (ratios[rows] <= coverage.CUT)).all()
