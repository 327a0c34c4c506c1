"""A kind of finding."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    """Its texts are English: a report passes `title` and `advice` through `tr`."""

    level: str
    title: str
    message: str  # of one finding; filled from its details
    advice: str  # what it does to the figures, and how to mend it


def warning(title: str, message: str, advice: str) -> Kind:
    return Kind("warning", title, message, advice)


def assumption(title: str, message: str, advice: str) -> Kind:
    return Kind("assumption", title, message, advice)
