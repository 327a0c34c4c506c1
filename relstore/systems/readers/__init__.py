"""Private: model files, in TOML or Open-PSA XML, read into a checked `System`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from relstore.systems.model import System
from relstore.systems.readers.dynamic import refuse_galileo
from relstore.systems.readers.text import read_text, tidy

__all__ = ["parse_model", "read_model", "read_text"]


def read_model(
    path: str | PathLike[str], settings: Mapping[str, float] | None = None, top: str | None = None
) -> System:
    return parse_model(read_text(path), str(path), settings, top)


def parse_model(
    text: str, source: str, settings: Mapping[str, float] | None = None, top: str | None = None
) -> System:
    """`source` is the file's name. `settings` replace parameters, and `top` the file's own top."""
    text = tidy(text, source)
    refuse_galileo(text, source)
    # Each reader is loaded on demand, since start-up is most of the time a small model takes.
    if text.lstrip().startswith("<") or Path(source).suffix.lower() == ".xml":
        from relstore.systems.readers.open_psa import parse_open_psa

        return parse_open_psa(text, source, settings or {}, top)
    from relstore.systems.readers.toml_model import parse_toml

    return parse_toml(text, source, settings or {}, top)
