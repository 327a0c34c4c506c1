"""From a file's bytes to its text."""

import codecs
import re

from relstore.errors import RelstoreError
from relstore.sheets.formats.codepages import guess_code_page
from relstore.spelling import shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark is the start of this one
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE = "Open it in a spreadsheet and save it as CSV (UTF-8)."
_SIGNATURES = (
    (b"%PDF-", "a PDF document"),
    (b"\x1f\x8b", "a compressed file"),
    (b"SQLite format 3", "a database"),
)
_MARKUP = re.compile(
    r'\s*(?:<(?:\?xml|!doctype|html|head|meta|style|table)\b|mime-version:|(?:\[\s*)?\{\s*")',
    re.IGNORECASE,
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_SAMPLE = 8192


def decode(data: bytes, source: str, encoding: str | None, warnings: list[str]) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    for signature, what in _SIGNATURES:
        if data.startswith(signature):
            raise RelstoreError(f"{source} is {what}, not a text table. {_SAVE}")
    if encoding is not None:
        encoding = _known(encoding)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if marked and encoding and not encoding.startswith(marked):
        warnings.append(f"{source} is marked as {marked}, so --encoding {encoding} was not used.")
    if stated := marked or encoding or _unmarked_utf16(data):
        text = _decode_as(data, stated, source)
        _refuse_binary(text[:_SAMPLE], source)
        if not stated.startswith("utf") and not data.isascii() and _is_utf8(data):
            warnings.append(
                f"{source} was read as {stated}, but looks like UTF-8. "
                "If its letters come out garbled, leave out --encoding."
            )
    else:
        _refuse_binary(data[:_SAMPLE].decode("latin-1"), source)
        text, stated = _decode_unstated(data, source, warnings)
    for sign in INVISIBLE:
        text = text.replace(sign, "")
    return text.rstrip("\x1a"), stated  # old programs end a file with Ctrl-Z


def refuse_markup(text: str, source: str) -> None:
    if _MARKUP.match(text):
        raise RelstoreError(f"{source} is XML, JSON or a web page with no table. {_SAVE}")


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise RelstoreError(
            f"--encoding {shown(encoding)} is not known. "
            "Use a name such as utf-8, utf-16, windows-1251, windows-1252 or windows-1250."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, digits, separators and Latin letters put a zero in every second byte."""
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(2, len(sample) / 16) or min(even, odd) * 10 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _refuse_binary(sample: str, source: str) -> None:
    if len(_CONTROL.findall(sample)) > max(4, len(sample) / 20):
        raise RelstoreError(
            f"{source} holds binary data, not a text table. {_SAVE} "
            "If it is text, name its encoding with --encoding."
        )


def _decode_as(data: bytes, encoding: str, source: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        line = max(before.count("\n"), before.count("\r")) + 1
        raise RelstoreError(
            f"{source}, line {line}: the bytes there are not {encoding} text. "
            f"Retype that line, or name the file's encoding with --encoding."
        ) from None


def _is_utf8(data: bytes) -> bool:
    return "\ufffd" not in data.decode("utf-8", "replace")


def _decode_unstated(data: bytes, source: str, warnings: list[str]) -> tuple[str, str]:
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        pass
    if _partly_utf8(data):
        return _decode_as(data, "utf-8", source), "utf-8"  # refuses, and names the line
    guess = guess_code_page(data)
    if guess is None:
        raise RelstoreError(
            f"{source} is not in UTF-8, UTF-16 or Windows-1250, -1251 or -1252. "
            f"Name its encoding with --encoding{_suggestion(data)}, or save it as CSV (UTF-8)."
        )
    encoding, example = guess
    warnings.append(
        f"{source} is not UTF-8 and was read as {encoding}, which gives {shown(example)}. "
        "If that is wrong, name the encoding with --encoding."
    )
    return _decode_as(data, encoding, source), encoding


def _partly_utf8(data: bytes) -> bool:
    """Whether whole lines are UTF-8, as in a file that two programs wrote, or one cut short."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    if sound > broken:
        return True
    # A code page's bytes form a UTF-8 letter now and then, but hardly three in a row.
    return sound > 0 and re.search(r"[À-ӿ]{4}", text) is not None


def _suggestion(data: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import, and rarely needed

    best = from_bytes(data[:100_000]).best()
    return f" (perhaps {best.encoding})" if best else ""
