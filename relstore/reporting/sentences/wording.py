"""What the modules of sentences share."""

from relstore.language import trn

NAMED = 3  # names in a list, before "and 5 more"
FEW_FAILURES = 10


def paragraph(*sentences: str) -> str:
    """Whole sentences in a row, less the empty ones."""
    return " ".join(filter(None, sentences))


# A count with its noun is in the nominative: a translation must leave it a place that fits.
def units(count: int) -> str:
    return trn("{n}\u00a0unit", "{n}\u00a0units", count)


def failures(count: int) -> str:
    return trn("{n}\u00a0failure", "{n}\u00a0failures", count)
