"""The apostrophe that keeps text as text, in a spreadsheet and when a file is read again."""

import re

_FORMULA = r"[=+\-@\t\r]"
# How the label of a total row begins.
TOTAL = (
    r"(?i:(?:grand\s+|sub-?)?(?:totals?|sum|summe|gesamt|razem|разом|в?сього|усього|итого|всего)"
    r"(?:[\s:]*\Z|[\s:]+(?:for\b|за\b|по\b|[(\d])))"
)
# What the reader would take for a blank, an error, a rounded tag or the label of a total.
_MISREAD = r"(?:NULL|\\N|#[^\s#]{2,8}[A!?Д]|#Н/Д|\d(?:[.,]\d+)?E\+[12]\d)\Z|" + TOTAL
_LIVE = re.compile(rf"'*{_FORMULA}")
_RISKY = re.compile(rf"'*(?:{_FORMULA}|{_MISREAD})")
_SAFE_IN_A_CELL = re.compile(r'[+\-@]|=(?!")')


def inert(text: str) -> str:
    """Text for a CSV file, which a spreadsheet will not run as a formula."""
    return f"'{text}" if _LIVE.match(text) else text


def guarded(text: str, *, workbook: bool = False) -> str:
    """Text that also reads back as it is. A workbook's text cell is never run."""
    if not _RISKY.match(text) or (workbook and _SAFE_IN_A_CELL.match(text)):
        return text
    return f"'{text}"


def unguarded(text: str) -> str | None:
    """The text behind a guard. None if there is no guard: other apostrophes are text."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else None
