"""Parsers of numbers and money."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from itertools import filterfalse, islice

from relstore.columns import blocks
from relstore.errors import Reworded
from relstore.language import mark
from relstore.sheets.values.parsed import Bad, Survey
from relstore.sheets.values.unit_words import CURRENCIES, SIGN_OF

# Short enough to be finite.
_WHOLE = re.compile(r"-?[0-9]{1,30}")
_MARKS = {"point": r"\.", "comma": ","}
# Most cells are of these forms, which need no grammar. Three decimals might be thousands.
_PLAIN = {way: re.compile(rf"-?[0-9]{{1,30}}(?:{mark}[0-9]+)?") for way, mark in _MARKS.items()}
_PROOF = {
    way: re.compile(rf"-?[0-9]+{mark}(?:[0-9]{{1,2}}|[0-9]{{4,}})") for way, mark in _MARKS.items()
}
_ALL_PLAIN = {
    way: re.compile(rf"(?:(?:-?[0-9]{{1,30}}+(?:{mark}[0-9]++)?+)?+\n)*+")
    for way, mark in _MARKS.items()
}
_PROOFS_ENOUGH = 3  # fewer may be slips of the finger

_SHARED_SIGNS = {
    "$": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU BRL BSD BBD BZD BND FJD JMD NAD TTD XCD",
    "£": "GBP EGP FKP GIP SHP",
    "¥": "JPY CNY",
    "kr": "SEK NOK DKK ISK",
    "r$": "BRL",
    "us$": "USD",
}
_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES)))
_DRESSED = re.compile(
    rf"(?P<a>[-+(]?) ?(?P<before>{_CURRENCY})? ?(?P<b>[-+(]?) ?"
    r"(?P<body>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>e[-+]?[0-9]{1,4})?"
    rf" ?(?P<c>[-)]?) ?(?P<after>{_CURRENCY})? ?(?P<d>[-)]?)"
)
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}
_LOOKALIKES = str.maketrans("\xa0\u202f\u2009’−–", "   '--")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<group>[{group}' ])\d{{3}}(?:(?P=group)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(?:\d+|{thousands}{lakhs})(?:[{mark}]\d*)?|[{mark}]\d+")


_WAYS = {
    "point": (_grammar(".", ","), str.maketrans("", "", ",' ")),
    "comma": (_grammar(",", "."), str.maketrans(",", ".", ".' ")),
}
NOT_A_NUMBER = Bad(mark("not a number"), mark("write a number such as 1234.5, with no other words"))
TOO_LARGE = Bad(mark("too large a number"), mark("check its digits"))


class Priced(Decimal):
    """An amount that was written with a currency sign or code."""

    currencies: frozenset[str]  # the ISO codes that it can mean


@cache
def currency_codes(written: str) -> frozenset[str]:
    """The ISO codes that a sign or word can mean."""
    sign = SIGN_OF.get(written, written)
    if re.fullmatch("[a-z]{3}", written):
        return frozenset([written.upper()])
    if shared := _SHARED_SIGNS.get(written) or _SHARED_SIGNS.get(sign):
        return frozenset(shared.split())
    spellings = [sign, *(word for word in SIGN_OF if SIGN_OF[word] == sign)]
    return frozenset(word.upper() for word in spellings if re.fullmatch("[a-z]{3}", word))


def survey_numbers(texts: Sequence[str]) -> Survey:
    survey = Survey()
    marked = list(filterfalse(_WHOLE.fullmatch, texts))
    for way, proof in _PROOF.items():
        if found := list(filter(proof.fullmatch, marked)):
            survey.proofs[way] = found
            marked = list(filterfalse(proof.fullmatch, marked)) if len(found) < len(marked) else []
    for text in marked:
        readings, _ = _read(text)
        if len(readings) == 1:
            survey.proofs.setdefault(next(iter(readings)), []).append(text)
        elif len(set(readings.values())) > 1:
            survey.doubts.append(text)
    return survey


def plain_numbers(cells: Sequence[str], stated: str | None) -> list[float | None] | None:
    """A column's values, if all are bare figures, and its first ones prove the decimal mark."""
    first = list(dict.fromkeys(islice(filter(None, cells), 1000)))
    proven = [way for way, proof in _PROOF.items() if any(map(proof.fullmatch, first))]
    if not proven or stated not in (None, proven[0]):
        return None
    if len(list(filter(_PROOF[proven[0]].fullmatch, first))) < _PROOFS_ENOUGH:
        return None
    values: list[float | None] = []
    for block in blocks(cells):
        lines = "\n".join(block)
        if lines.count("\n") >= len(block) or not _ALL_PLAIN[proven[0]].fullmatch(lines + "\n"):
            return None
        texts = lines.replace(",", ".").split("\n") if "," in lines else block
        values += [float(text) if text else None for text in texts]
    return values


def parse_numbers(
    texts: Sequence[str], way: str, exact: bool, priced: bool = True
) -> dict[str, float | Decimal | Bad]:
    """Read texts with a decimal "point" or "comma", as Decimal if `exact`.

    `priced` allows a currency.
    """
    make: Callable[[str], float | Decimal] = Decimal if exact else float
    values: dict[str, float | Decimal | Bad] = {
        text: make(text.replace(",", ".")) for text in filter(_PLAIN[way].fullmatch, texts)
    }
    if len(values) == len(texts):
        return values
    other_way = Bad(
        f"not written with a decimal {way}, as the column is read",
        "write the whole column one way, or name the right one with --decimal",
    )
    currencies: dict[str, str] = {}
    for text in list(filterfalse(values.__contains__, texts)):
        readings, currency = _read(text)
        if way not in readings:
            values[text] = other_way if readings else NOT_A_NUMBER
            continue
        values[text] = make(readings[way]) if math.isfinite(float(readings[way])) else TOO_LARGE
        if currency and not priced:
            values[text] = Bad(
                mark("an amount of money"),
                Reworded("check that the right column is read", mark("write only the number")),
            )
        elif currency:
            currencies[text] = SIGN_OF.get(currency, currency)
            if isinstance(amount := values[text], Decimal):
                values[text] = money = Priced(amount)
                money.currencies = currency_codes(currency)
    if currencies:
        usual = Counter(currencies.values()).most_common(1)[0][0]
        foreign = Bad(f"not in the column's currency ({usual})", "convert it to that currency")
        values.update({text: foreign for text, sign in currencies.items() if sign != usual})
    return values


def possible_values(text: str) -> dict[str, float]:
    """The text's value by each way in which it is a number."""
    return {way: float(plain) for way, plain in _read(text)[0].items()}


def _read(text: str) -> tuple[dict[str, str], str]:
    """The text in Python's spelling by each way in which it is a number, and its currency."""
    match = _DRESSED.fullmatch(text.translate(_LOOKALIKES).lower()) if len(text) < 400 else None
    if not match or (match["before"] and match["after"]):
        return {}, ""
    sign = _SIGNS.get("".join(match.group("a", "b", "c", "d")))
    if sign is None:
        return {}, ""
    body, exponent = match["body"], match["exponent"] or ""
    readings = {
        way: sign + body.translate(table) + exponent
        for way, (grammar, table) in _WAYS.items()
        if grammar.fullmatch(body)
    }
    if exponent:  # nobody groups thousands before an exponent
        readings = {way: plain for way, plain in readings.items() if "." in plain} or readings
    return readings, match["before"] or match["after"] or ""
