from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relstore.language import speaking
from relstore.reporting.formatting import Formatter

show = Formatter()


def plain(text):
    return text.replace("\u00a0", " ")


def number(text):
    return float(text.replace(",", "").rstrip("%"))


@pytest.mark.parametrize(
    ("figures", "value", "bounds"),
    [
        ((48333.3, 18700.9, 177328.5, "km"), "48,000 km", "19,000 to 180,000"),
        ((12023.9, 11343.2, 12751.7, "km"), "12,000 km", "11,300 to 12,800"),
        ((2.26132, 2.2101, 2.3149, "d"), "2.26 days", "2.21 to 2.31"),
        ((145000, 412.5, 2.8e6, "h"), "150,000 h", "410 to 2,800,000"),
        ((9.97, 5.2, 21.4), "10", "5.2 to 21"),
        ((5000, 1299, None, "cycles"), "5,000 cycles", "1,200 or more"),
        ((5432, None, None, "mi"), "5,400 mi", None),
        ((5e4, 2e4, 3.14e40), "50,000", "20,000 to 3.1E40"),
    ],
)
def test_the_bounds_decide_the_digits(figures, value, bounds):
    shown = show.estimate(*figures)
    assert (plain(shown.value), shown.bounds) == (value, bounds)


@given(st.floats(1e-3, 1e9), st.floats(1.001, 100), st.floats(1.001, 100))
def test_rounding_keeps_an_estimate_between_its_bounds(value, below, above):
    shown = show.estimate(value, value / below, value * above)
    lower, upper = map(number, shown.bounds.split(" to "))
    assert 0 < lower <= number(shown.value) <= upper
    assert lower < upper
    assert number(shown.value) == pytest.approx(value, rel=0.05)


def test_a_one_sided_bound_is_rounded_to_its_safe_side():
    assert plain(show.at_least(48_999, "km")) == "48,000 km"
    assert show.availability(0.99611, upper_limit=True) == "99.62%"


@pytest.mark.parametrize(
    ("fraction", "text"),
    [(0.9960724, "99.61%"), (0.986, "98.6%"), (0.7512, "75%"), (0.999996, "99.9996%"), (1, "100%")],
)
def test_availability_shows_the_time_lost(fraction, text):
    assert show.availability(fraction) == text


def test_a_small_share_is_not_zero_nor_a_large_one_all():
    shares = [show.share(share) for share in (0, 0.001, 0.324, 0.999, 1)]
    assert shares == ["0%", "<1%", "32%", ">99%", "100%"]


def test_totals_and_money():
    assert plain(show.total(40788555.4, "mi")) == "40,788,555 mi"
    assert plain(show.total(0.254, "h")) == "0.25 h"
    assert plain(show.total(1, "d")) == "1 day"
    assert plain(show.money(Decimal("4430986.55"), "AUD")) == "4,430,987 AUD"
    assert show.money(Decimal("-12.5"), None) == "-12.50"


def test_numbers_and_dates_follow_the_locale():
    assert show.day(date(2024, 12, 31)) == "31 December 2024"
    with speaking("uk"):
        uk = Formatter()
        shown = uk.estimate(1234.56, 1234.2, 1234.9)
        assert (plain(shown.value), plain(shown.bounds)) == ("1 234,6", "від 1 234,2 до 1 234,9")
        assert uk.day(date(2024, 12, 31)) == "31 грудня 2024 року"
        assert uk.short_day(date(2024, 3, 1)) == "01.03.2024"
        assert [plain(uk.chance(x)) for x in (0.034, 1e-4)] == ["3,4%", "1 з 10 000"]
        assert uk.listed("ABCDE", 2) == "A, B і ще 3"


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (21, "cycles", "21 цикл"),
        (1002, "cycles", "1 002 цикли"),
        (112, "cycles", "112 циклів"),
        (2.5, "cycles", "2,5 циклу"),
        (1.5, "mi", "1,5 милі"),
        (500, "mi", "500 миль"),
        (1, "d", "1 дн."),
        (8, "h", "8 год"),
    ],
)
def test_a_ukrainian_unit_agrees_with_its_number(value, unit, text):
    with speaking("uk"):
        assert plain(Formatter().total(value, unit)) == text
