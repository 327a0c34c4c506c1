import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from relstore.errors import RelstoreError
from relstore.life import mtbf_bounds


@pytest.mark.parametrize("confidence", [0.6, 0.9])
def test_bounds_are_the_chi_square_ones(confidence):
    exposure, failures = np.array([1e-3, 500, 2e9]), np.array([1, 7, 5000])
    lower, upper = mtbf_bounds(exposure, failures, confidence)
    assert_allclose(lower, 2 * exposure / stats.chi2.ppf((1 + confidence) / 2, 2 * failures + 2))
    assert_allclose(upper, 2 * exposure / stats.chi2.ppf((1 - confidence) / 2, 2 * failures))


def test_no_failures_leave_only_a_lower_bound():
    assert mtbf_bounds(10_000, 0) == pytest.approx((10_000 / np.log(20), np.inf))


def test_no_exposure_gives_no_bounds():
    assert np.isnan(mtbf_bounds([0, 0, np.nan], [0, 2, 1])).all()


@pytest.mark.parametrize("arguments", [(-1, 1), (1, -1), (1, 1, 90), ([1, 2], [1, 2, 3])])
def test_bad_input_is_refused(arguments):
    with pytest.raises(RelstoreError, match="Give"):
        mtbf_bounds(*arguments)
