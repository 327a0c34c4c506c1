from concurrent.futures import ThreadPoolExecutor

import pytest

from relstore.web.throttle import WINDOW_S, Attempt, Throttle


@pytest.mark.parametrize(
    ("name", "address", "familiar", "admitted"),
    [
        ("ann", "192.0.2.1", False, 5),
        ("ann", "192.0.2.{}", False, 20),
        ("user{}", "192.0.2.1", False, 30),
        ("user{}", "2001:db8::{}", False, 30),
        ("ann", "192.0.2.{}", True, 5),
    ],
)
def test_the_limits_hold_across_threads(name, address, familiar, admitted):
    attempts = [Attempt.of(name.format(i), address.format(i), familiar) for i in range(60)]
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(Throttle().admit, attempts)) == admitted


def test_refused_attempts_do_not_prolong_the_wait():
    now = 0
    throttle, attempt = Throttle(lambda: now), Attempt.of("ann", "192.0.2.1", False)
    assert all(throttle.admit(attempt) for _ in range(5))
    now = WINDOW_S - 1
    assert not any(throttle.admit(attempt) for _ in range(10))
    now = WINDOW_S
    assert throttle.admit(attempt)


def test_a_success_forgives_only_its_own_name():
    throttle = Throttle()
    mine, theirs = (Attempt.of(name, "192.0.2.1", False) for name in ("ann", "bob"))
    assert all(throttle.admit(x) for x in [mine, theirs] * 5)
    throttle.succeeded(mine)
    assert (throttle.admit(mine), throttle.admit(theirs)) == (True, False)
