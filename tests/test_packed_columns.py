"""Each packed column is held against the list that it stands for."""

from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relstore.columns import Coded, Integers, Texts, each, places_where, take, values_in
from relstore.columns.moments import Moments

TEXTS = st.text("a,\n\0Ї😀", max_size=2)
ZONES = st.sampled_from([None, UTC, timezone(timedelta(hours=-3, minutes=-30))])
MOMENTS = st.datetimes(datetime(1901, 1, 1), datetime(2199, 1, 1), timezones=ZONES).map(
    lambda moment: moment.replace(microsecond=0, fold=0)
)
FORMS = {
    "texts": (Texts, TEXTS),
    "coded": (Coded.of, st.none() | TEXTS),
    "integers": (Integers, st.integers(-(2**63), 2**63 - 1)),
    "moments": (Moments.of, st.none() | MOMENTS),
}


def long_lists(values):
    """Long enough to fill several pages."""
    return st.builds(list.__mul__, st.lists(values, max_size=7), st.sampled_from([1, 64, 99]))


@pytest.mark.parametrize("form", FORMS)
@given(data=st.data())
def test_a_column_reads_as_its_list(form, data):
    pack, values = FORMS[form]
    plain = data.draw(long_lists(values))
    column = pack(plain)
    assert repr(list(column)) == repr(plain)
    assert [column[at] for at in range(-len(plain), len(plain))] == plain * 2
    cut = data.draw(st.slices(len(plain)))
    assert column[cut] == plain[cut]
    wanted = data.draw(values)
    assert (wanted in column, column.count(wanted)) == (wanted in plain, plain.count(wanted))
    assert places_where(bool, column) == [at for at, value in enumerate(plain) if value]
    assert list(each(repr, column)) == list(map(repr, plain))
    places = data.draw(st.lists(st.sampled_from(range(len(plain))))) if plain else []
    assert list(take(column, places)) == [plain[at] for at in places]
    assert list(dict.fromkeys(values_in(take(column, places)))) == list(
        dict.fromkeys(plain[at] for at in places)
    )
    assert column == plain
    assert column != [*plain, wanted]
    with pytest.raises(IndexError):
        column[len(plain)]


@given(long_lists(TEXTS).filter(bool), st.data())
def test_a_changed_text_leaves_the_others_and_a_copy_alone(plain, data):
    column = Texts(plain)
    copy, blanked = column.with_none(), [text or None for text in plain]
    for at in data.draw(st.lists(st.sampled_from(range(len(plain))))):
        assert column[at] == plain[at]
        plain[at] = column[at] = data.draw(TEXTS)
        assert column[at] == plain[at]
    assert (list(column), list(copy)) == (plain, blanked)


@pytest.mark.parametrize("size", [256, 257, 65_536, 65_537])
def test_codes_are_wide_enough(size):
    column = Coded.of([*range(2 * size), 0])
    halved = Coded.of(each(lambda number: number // 2, column))
    assert list(halved) == [number // 2 for number in [*range(2 * size), 0]]
    assert list(halved.firsts()) == [(2 * number, number) for number in range(size)]
    assert places_where(lambda number: number == size, list(column)) == [size]
