"""The write path's faults, in the reader's language."""

from relstore.errors import Fault
from relstore.language import tr


def in_words(fault: Fault) -> str:
    parts = (tr(part).rstrip(".") for part in (fault.cause, fault.mend) if part)
    return " ".join(x[:1].upper() + x[1:] + ("" if x.endswith("?") else ".") for x in parts)
