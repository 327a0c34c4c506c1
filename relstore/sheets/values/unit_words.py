"""How units and currencies are spelt in English, Ukrainian and Russian."""

import re
from functools import lru_cache

HOUR_OR_YEAR = "год"  # an hour in Ukrainian, and a year in Russian

# Patterns for lower-case text with no full stops.
_SPELLINGS = {
    "km": "kms?|kilomet(?:er|re)s?|км|к[іи]лометр(?:и|ы|а|ів|ов|ах)?",
    "mi": "mi|miles?|мил[ьіяи]|милях",
    "m": "m|м",  # metres, miles, minutes or months
    "s": "s|secs?|seconds|с|сек|секунд[аиы]?|секундах",
    "min": "mins?|minutes?|хв|хвил|хвилин[аиу]?|хвилинах|мин|минут[аыу]?|минутах",
    "h": "h|hrs?|hours?|(?:engine|running|operating) (?:hours|hrs)|hh?:mm(?::ss)?|ч?ч:мм|гг:хх"
    "|(?:мото-? ?)?(?:год|годин[аиу]?|годинах|ч|час|часа|часов|часы|часах)|м[/-]? ?(?:г|год|ч|час)",
    "d": "d|days?|д|дн|день|дні|днів|дня|дней|дни|днях|доб[аиу]|діб|добах|сут|сутки|суток|сутках",
    "weeks": "w|wks?|weeks?|тиж|тижд|тиждень|тижні|тижнів|тижня|нед|недел[яиью]",
    "months": "mos?|mths?|months?|міс|місяц[ьія]|місяців|мес|месяц[аы]?|месяцев",
    "years": "y|yrs?|years?|рік|рок[иу]|років|года|годы|лет",
    "cycles": "cycles?|cyc|цикл(?:и|ы|а|ів|ов)?",
    "t": "t|mt|tonnes?|metric tons?|т|тн|тонн?[аиы]?|тоннах",
    "kg": "kgs?|kilograms?|кг",
    "lb": "lbs?",
    "l": "l|ltrs?|lit(?:er|re)s?|л|л[іи]тр(?:и|ы|а|ів|ов|ах)?",
    "ml": "ml|мл",
    "m3": "[mм][3³]|cbm|куб ?м|м ?куб",
    "bbl": "bbls?|barrels?",
    "pcs": "pcs?|pieces?|ea|each|шт|штук[аи]?|од|ед",
    "mm": "mm|мм",
    "cm": "cm|см",
    "kPa": "kpa|кпа",
    "bar": "bar|бар",
    "MPa": "mpa|мпа",
}
_PATTERNS = {unit: re.compile(spellings) for unit, spellings in _SPELLINGS.items()}
_SCALED = re.compile(
    r"(?:(?P<thousand>тис(?:яч[аі]?)?|тыс(?:яч[аи]?)?|thousands?(?: of)?|ths|k|'?000s?"
    r"|[x×]? ?1[ ,]?000)|млн|millions?(?: of)?|mln) ?(?P<base>.*)"
)

SIGN_OF = {
    **dict.fromkeys(("usd", "us$", "дол", "дол.", "долл", "долл.", "dollars"), "$"),
    **dict.fromkeys(("uah", "грн", "грн.", "гривень", "гривні", "гривня", "гривен"), "₴"),
    **dict.fromkeys(("rub", "руб", "руб.", "рублей", "рубля"), "₽"),
    **dict.fromkeys(("eur", "euro", "euros", "євро", "евро"), "€"),
    **{"gbp": "£", "jpy": "¥", "inr": "₹", "pln": "zł", "czk": "kč"},
    **{"a$": "aud", "c$": "cad", "kr.": "kr"},
}
CURRENCIES = frozenset({*SIGN_OF, *SIGN_OF.values(), "chf", "sek", "nok", "dkk", "r$"})


@lru_cache(maxsize=1 << 10)
def unit_named(text: str) -> str | None:
    """`1000 km` for "тис. км", and `1000` for "тис." alone. A currency keeps its spelling."""
    words = " ".join(text.lower().replace(".", " ").split())
    if unit := _plain(words):
        return unit
    if scaled := _SCALED.fullmatch(words):
        scale = "1000" if scaled["thousand"] else "1000000"
        if not scaled["base"]:
            return scale
        if unit := _plain(scaled["base"]):
            return f"{scale} {unit}"
    return None


def _plain(words: str) -> str | None:
    if words in CURRENCIES:
        return words
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.fullmatch(words)), None)
