"""Every number and date in a report is written here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from babel import Locale
from babel.dates import format_date
from babel.lists import format_list
from babel.numbers import format_decimal, format_percent, get_group_symbol

from relstore import language
from relstore.language import tr, trc, trn

_NO_BREAK = "\u00a0"
# A figure beyond this is a failed extrapolation, and all its zeros would not fit a column.
_LARGEST_IN_FULL = 10**13
_SMALLEST_IN_PER_CENT = 0.001


@dataclass(frozen=True)
class Estimate:
    value: str
    bounds: str | None


def _exact(value: float | Decimal) -> Decimal:
    # Twelve digits, so that rounding up or down does not act on binary noise.
    return value if isinstance(value, Decimal) else Decimal(f"{value:.12g}")


def _place(value: float, digits: int) -> int:
    """The power of ten of the last of so many significant digits."""
    return Decimal(f"{value:.{digits - 1}e}").adjusted() - digits + 1 if value else 0


def _pattern(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals > 0 else "")


class Formatter:
    """Speaks the language that is current when it is made."""

    def __init__(self) -> None:
        self.locale = Locale.parse(language.LOCALES[language.current()])

    def _scientific(self, value: Decimal) -> str:
        return format_decimal(value, "0.0E0", locale=self.locale)

    def _rounded(self, value: float | Decimal, place: int, rounding: str = ROUND_HALF_UP) -> str:
        exact = _exact(value)
        if abs(exact) >= _LARGEST_IN_FULL:
            return self._scientific(exact)
        # Adding zero turns a negative zero into a plain one.
        rounded = exact.scaleb(-place).to_integral_value(rounding).scaleb(place) + 0
        return format_decimal(rounded, _pattern(-place), locale=self.locale)

    def count(self, value: int) -> str:
        return self._rounded(value, 0)

    def unit(self, unit: str) -> str:
        return language.unit_name(unit)

    def _unit_after(self, number: str, unit: str) -> str:
        digits = number.replace(get_group_symbol(self.locale), "")
        if digits.isdigit():
            if unit == "cycles":
                return trn("cycle", "cycles", int(digits))
            if unit == "d" and digits == "1":
                return trc("usage", "day")
        elif "E" not in digits:
            if unit == "cycles":
                return trc("after a fraction", "cycles")
            if unit == "mi":
                return trc("after a fraction", "mi")
        return self.unit(unit)

    def _with(self, number: str, unit: str | None) -> str:
        return f"{number}{_NO_BREAK}{self._unit_after(number, unit)}" if unit else number

    def total(self, value: float, unit: str | None = None) -> str:
        """A sum of what was recorded: whole, unless it is small."""
        place = 0 if value == int(value) else min(0, _place(value, 2))
        return self._with(self._rounded(value, place), unit)

    def rough(self, value: float, unit: str | None = None) -> str:
        """An estimate whose bounds are not known: two digits."""
        return self._with(self._rounded(value, _place(value, 2)), unit)

    def at_least(self, value: float, unit: str | None = None) -> str:
        """A lower bound, rounded down so that it stays one."""
        return self._with(self._rounded(value, _place(value, 2), ROUND_FLOOR), unit)

    def estimate(
        self, value: float, lower: float | None, upper: float | None, unit: str | None = None
    ) -> Estimate:
        """Digits down to the first that the nearer bound puts in doubt, and at least two."""
        if lower is None:
            return Estimate(self.rough(value, unit), None)
        if upper is None:
            return Estimate(
                self.rough(value, unit), tr("{lower} or more", lower=self.at_least(lower))
            )
        margin = min(value - lower, upper - value)
        doubtful = _exact(margin if margin > 0 else value).adjusted()
        middle, low, high = (
            self._rounded(number, min(doubtful, _place(number, 2)))
            for number in (value, lower, upper)
        )
        return Estimate(self._with(middle, unit), tr("{lower} to {upper}", lower=low, upper=high))

    def _percent(self, fraction: float, decimals: int, rounding: str = ROUND_HALF_UP) -> str:
        rounded = _exact(fraction).quantize(Decimal(1).scaleb(-decimals - 2), rounding)
        return format_percent(rounded, _pattern(decimals) + "%", locale=self.locale)

    def share(self, fraction: float) -> str:
        """Whole per cent; a little is never 0%, nor nearly all 100%."""
        if 0 < fraction < 0.005:
            return f"<{self._percent(0.01, 0)}"
        if 0.995 <= fraction < 1:
            return f">{self._percent(0.99, 0)}"
        return self._percent(fraction, 0)

    def chance(self, fraction: float) -> str:
        """A probability, with two digits of whichever is less: it, or its opposite."""
        if fraction > 0.5:
            return self.availability(fraction)
        if 0 < fraction < _SMALLEST_IN_PER_CENT:
            if fraction * _LARGEST_IN_FULL <= 1:
                return self._scientific(_exact(fraction))
            return tr("1 in {count}", count=self.rough(1 / fraction)).replace(" ", _NO_BREAK)
        return self._percent(fraction, max(0, -_place(fraction, 2) - 2))

    def level(self, confidence: float) -> str:
        return format_percent(_exact(confidence), "0.###%", locale=self.locale)

    def availability(self, fraction: float, *, upper_limit: bool = False) -> str:
        """Two digits of the time lost, or one if it is under 0.1%."""
        lost = 1 - fraction
        decimals = max(0, -_place(lost, 2 if lost >= 0.001 else 1) - 2)
        return self._percent(fraction, decimals, ROUND_CEILING if upper_limit else ROUND_HALF_UP)

    def money(self, amount: Decimal, currency: str | None) -> str:
        place = 0 if abs(amount) >= 100 or amount == int(amount) else -2
        number = self._rounded(amount, place)
        return f"{number}{_NO_BREAK}{currency}" if currency else number

    def tick(self, value: float) -> str:
        return format_decimal(_exact(value), locale=self.locale, decimal_quantization=False)

    def day(self, value: date) -> str:
        # Babel ends a Ukrainian date with "р.", whose stop would double that of a sentence.
        return format_date(value, trc("date pattern", "d MMMM y"), locale=self.locale)

    def short_day(self, value: date) -> str:
        return format_date(value, trc("date pattern", "d MMM y"), locale=self.locale)

    def month(self, value: date) -> str:
        return format_date(value, "LLL y", locale=self.locale)

    def listed(self, items: Sequence[str], most: int | None = None) -> str:
        if most is not None and len(items) > most + 1:
            items = [*items[:most], tr("{count} more", count=self.count(len(items) - most))]
        return format_list(list(items), locale=self.locale)
