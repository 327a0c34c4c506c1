"""The write path's faults, in the reader's language."""

from relstore.errors import Fault, Reworded
from relstore.language import tr
from relstore.phrases import Phrase
from relstore.web.labels import field_label


def in_words(fault: Fault) -> str:
    parts = filter(None, (_local(part).rstrip(".") for part in (fault.cause, fault.mend) if part))
    return " ".join(x[:1].upper() + x[1:] + ("" if x.endswith("?") else ".") for x in parts)


def _local(text: str) -> str:
    """A phrase's value called `field` is shown by its label."""
    if isinstance(text, Reworded):
        text = text.on_form
    if not isinstance(text, Phrase):
        return text and tr(text)
    if "field" in text.values:
        text = Phrase(text.template, **text.values | {"field": field_label(text.values["field"])})
    return text.local()
