"""From a file's bytes to its text."""

import codecs
import re
from os import PathLike
from pathlib import Path

from relstore.systems.readers import limits
from relstore.systems.readers.messages import Place, shown

_MOST_BYTES = limits.MEGABYTES * 1_000_000
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")


def read_text(path: str | PathLike[str]) -> str:
    place = Place(str(path))
    try:
        with Path(path).open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise place.error(
            f"The file cannot be read ({error.strerror}). Give the path of a model file."
        ) from error
    _check_size(len(content), place)
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise Place(place.source, f"line {line}").error(
            f"The text is not {encoding.upper()}. Save the file as UTF-8."
        ) from error
    except (LookupError, UnicodeError) as error:
        raise place.error(
            f"The encoding {shown(encoding)} is unknown. Save the file as UTF-8, and declare that."
        ) from error
    return tidy(text, place.source)


def tidy(text: str, source: str) -> str:
    """The text without a byte-order mark or an end-of-file mark, and with one kind of line end."""
    place = Place(source)
    _check_size(len(text), place)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise place.error("The file is empty. Give a model in TOML, Open-PSA XML or Galileo.")
    if "\0" in text:
        raise place.error("This is not a text file. Give a model in TOML, Open-PSA XML or Galileo.")
    return text


def _check_size(size: int, place: Place) -> None:
    if size > _MOST_BYTES:
        raise place.error(
            f"The file is over the limit of {limits.MEGABYTES} MB. Split the model into parts."
        )


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # All formats begin with an ASCII character, so a zero byte beside it gives UTF-16 away.
    if content[:2].count(0) == 1:
        return "utf-16-le" if content[0] else "utf-16-be"
    declared = _DECLARED.match(content[:200])
    name = declared[1].decode().lower() if declared else "utf-8"
    # A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name
