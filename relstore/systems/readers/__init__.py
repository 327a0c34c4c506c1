"""Private: model files, in TOML, Open-PSA XML or Galileo, read into a checked `System`."""

import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from relstore.systems.model import System
from relstore.systems.readers.influence import unused
from relstore.systems.readers.text import read_text, tidy

__all__ = ["parse_model", "read_model", "read_text", "unused"]

# How a Galileo file shows itself under another name: no TOML line ends like this.
_TOPLEVEL = re.compile(r"^[ \t]*+toplevel[ \t]++[^\s=;][^\n=;]*+;", re.MULTILINE | re.IGNORECASE)


def read_model(
    path: str | PathLike[str], settings: Mapping[str, float] | None = None, top: str | None = None
) -> System:
    return parse_model(read_text(path), str(path), settings, top)


def parse_model(
    text: str, source: str, settings: Mapping[str, float] | None = None, top: str | None = None
) -> System:
    """`source` is the file's name. `settings` replace parameters, and `top` the file's own top."""
    text = tidy(text, source)
    suffix = Path(source).suffix.lower()
    # Each reader is loaded on demand, since start-up is most of the time a small model takes.
    if text.lstrip().startswith("<") or suffix == ".xml":
        from relstore.systems.readers.open_psa import parse_open_psa

        return parse_open_psa(text, source, settings or {}, top)
    if suffix == ".dft" or _TOPLEVEL.search(text):
        from relstore.systems.readers.galileo import parse_galileo

        return parse_galileo(text, source, settings or {}, top)
    from relstore.systems.readers.toml_model import parse_toml

    return parse_toml(text, source, settings or {}, top)
