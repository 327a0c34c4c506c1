"""Answers go to standard output, and messages to standard error."""

import io
import json
import math
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, TextIO

from relstore.answers.values import plain

_WIDTH = 100
_REORDERING = [*range(0x2028, 0x202F), *range(0x2066, 0x206A)]  # separators and text direction
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160), *_REORDERING], " ")


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return text.translate(_CONTROLS)


def paragraph(text: str) -> None:
    print(textwrap.fill(printable(text), _WIDTH))


def say(message: str) -> None:
    # Where both streams go to one file, they keep their order.
    sys.stdout.flush()
    for line in message.split("\n"):
        sys.stderr.write(printable(line) + "\n")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def verbatim() -> TextIO:
    """Standard output for text that has its own line ends, to which Windows would add."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="")
    return sys.stdout


def promised(chance: float | None, decimals: int) -> str:
    """A percentage, rounded down and never 100, so that it promises no more than is kept."""
    if chance is None:
        return "-"
    steps = 10 ** (decimals + 2)
    kept = min(math.floor(round(chance * steps, 8 - decimals)), steps - 1)
    return f"{kept / 10**decimals:.{decimals}f}%"


def json_text(value: Any) -> str:
    return json.dumps(plain(value), ensure_ascii=False, allow_nan=False)


def print_json(value: Any) -> None:
    print(json_text(value))


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.10g}" if isinstance(value, float) else printable(str(value))


def print_table(
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    text_columns: int | None = None,
    at_once: int | None = None,
) -> None:
    """Print aligned columns, never cut to the terminal's width.

    Numbers are set to the right; so is every column after the first `text_columns`, if given.
    With `at_once`, only so many rows are held, and a later value may widen its column.
    """
    from rich.cells import cell_len

    rest = ([plain(value) for value in row] for row in rows)
    values = list(islice(rest, at_once))
    to_right = [
        index >= text_columns
        if text_columns is not None
        else any(isinstance(row[index], int | float) for row in values)
        for index in range(len(headings))
    ]
    lines = [[_cell(value) for value in row] for row in [headings, *values]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    while lines:
        for line in lines:
            pads = [" " * (size - cell_len(text)) for text, size in zip(line, widths, strict=True)]
            cells = zip(line, pads, to_right, strict=True)
            print("  ".join(pad + x if right else x + pad for x, pad, right in cells).rstrip())
        lines = [[_cell(value) for value in row] for row in islice(rest, at_once)]
        for index, column in enumerate(zip(*lines, strict=True)):
            widths[index] = max(widths[index], *map(cell_len, column))
