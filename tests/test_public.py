"""What is public gains things, but loses none."""

import pytest

from tests import public


@pytest.fixture(scope="module")
def present():
    return public.present()


def test_nothing_that_was_promised_is_gone(present):
    assert "view v_indicators mtbf" in public.pinned()
    assert sorted(public.pinned() - present) == []


def test_whatever_is_new_is_promised_too(present):
    assert sorted(present - public.pinned()) == [], "To pin these: python -m tests.public"
