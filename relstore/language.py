"""The language in which reports and pages speak. Private to relstore.

Messages are English, with `{name}` for values. Translations are in `locale/LANGUAGE/*.po`.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path
from typing import Any

# Each language with the locale of its numbers and dates.
LOCALES = {"en": "en_GB", "uk": "uk_UA"}
NAMES = {"en": "English", "uk": "Українська"}
CATALOGUES = Path(__file__).with_name("locale")

_BEFORE_A_STOP = re.compile(r"\{(\w+)\}\.")
_current = ContextVar("language", default="en")


def current() -> str:
    return _current.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Speak this language in this thread, for the length of the block."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


@cache
def catalogue(language: str) -> NullTranslations:
    """Compiled when first used, so that no binary file can go stale."""
    paths = sorted((CATALOGUES / language).glob("*.po"))
    if not paths:
        return NullTranslations()
    from babel.messages import Catalog, mofile, pofile

    merged = Catalog(language, fuzzy=False)
    for path in paths:
        with path.open("rb") as file:
            for message in pofile.read_po(file):
                if message.id and any(message.string or ()):
                    merged[message.id] = message
    compiled = BytesIO()
    mofile.write_mo(compiled, merged)
    compiled.seek(0)
    return GNUTranslations(compiled)


def mark(message: str) -> str:
    """Put a constant in the catalogues; `tr` translates it where it is used."""
    return message


def tr(message: str, /, **values: object) -> str:
    return _filled(catalogue(current()).gettext(message), values)


def trc(context: str, message: str, /, **values: object) -> str:
    """For English words that other languages tell apart by `context`."""
    return _filled(catalogue(current()).pgettext(context, message), values)


def trn(one: str, many: str, n: int, /, **values: object) -> str:
    """The form that goes with `n`, which `{n}` shows in local digits."""
    from babel.numbers import format_decimal

    shown = format_decimal(n, locale=LOCALES[current()])
    return _filled(catalogue(current()).ngettext(one, many, n), {"n": shown, **values})


def local_number(number: str) -> str:
    """A number as Python formats it, with the separators of the current language."""
    return number.translate(_separators(current()))


@cache
def _separators(language: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    locale = LOCALES[language]
    return {ord(","): get_group_symbol(locale), ord("."): get_decimal_symbol(locale)}


def unit_name(unit: str) -> str:
    """A unit of usage as it stands alone, or after a large number."""
    names = {
        "km": trc("usage", "km"),
        "mi": trc("usage", "mi"),
        "h": trc("usage", "h"),
        "d": trc("usage", "days"),
        "cycles": trn("cycle", "cycles", 0),
    }
    return names.get(unit, unit)


def teach(templates: Any) -> None:
    """Give a Jinja environment these functions, and `{% trans %}` blocks."""
    templates.add_extension("jinja2.ext.i18n")
    templates.policies["ext.i18n.trimmed"] = True
    templates.install_gettext_callables(
        lambda *message: catalogue(current()).gettext(*message),
        lambda *forms: catalogue(current()).ngettext(*forms),
        newstyle=True,
        pgettext=lambda *message: catalogue(current()).pgettext(*message),
    )
    templates.globals.update(tr=tr, trc=trc, trn=trn)


def _filled(message: str, values: dict[str, object]) -> str:
    if not values:
        return message

    def one_stop(match: re.Match[str]) -> str:
        # An abbreviation's full stop also ends the sentence.
        return match[0][:-1] if str(values.get(match[1])).endswith(".") else match[0]

    return _BEFORE_A_STOP.sub(one_stop, message).format_map(values)
