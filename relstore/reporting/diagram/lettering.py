"""Users' names, measured and broken into lines."""

import re
from functools import cache

from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ft2font import LoadFlags

from relstore.language import trc
from relstore.reporting.charts import canvas
from relstore.reporting.diagram.geometry import Piece, Words

NAME, SMALL, TITLE = 7.0, 6.5, 9.0
LEADING = 1.25
_LONGEST = 240
_WORD = re.compile(r"[^ _-]+[ _-]*|[ _-]+")
_MISSING_GLYPH = 1.2


@cache
def _advance(character: str) -> float:
    font = get_font(findfont(FontProperties(family="DejaVu Sans", style="normal", weight="normal")))
    if not font.get_char_index(ord(character)):
        return _MISSING_GLYPH
    return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


def width(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


def tidy(name: str) -> str:
    """On one line, and short of a paragraph. A cut keeps the end, where like names differ."""
    text = canvas.one_line(name)
    half = _LONGEST // 2
    return text if len(text) <= _LONGEST else f"{text[:half]}…{text[-half:]}"


def quoted(name: str) -> str:
    return trc("diagram", "“{name}”", name=tidy(name))


def _lines(text: str, size: float, room: float) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        for part in [word] if width(word.rstrip(), size) <= room else word:
            if lines[-1] and width((lines[-1] + part).rstrip(), size) > room:
                lines.append("")
            lines[-1] += part
    return [line.strip() for line in lines if line.strip()]


def paragraph(text: str, size: float, room: float, *, muted: bool = False) -> Piece:
    lines = _lines(text, size, room)
    wide = max((width(line, size) for line in lines), default=0)
    piece = Piece(wide, len(lines) * size * LEADING)
    piece.own += [
        Words(line, wide / 2, row * size * LEADING, size, muted) for row, line in enumerate(lines)
    ]
    return piece


def name(text: str) -> Piece:
    """A name in a narrow column, which widens for a long name or a long word."""
    text = tidy(text)
    word = max((width(word, NAME) for word in _WORD.findall(text)), default=0)
    return paragraph(text, NAME, min(max(66, word, width(text, NAME) / 3.5), 130))
