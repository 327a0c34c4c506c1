"""The short form in which lists of names are written.

Commas part the names. In a name, `a/b` is either word, `_` joins words that go together, a word
ending in `?` may be left out, and `#` is any way to write "number".
"""

from functools import cache
from itertools import product

from relstore.spelling import loose_key

_NUMBER = ("number", "no", "num", "nr", "#", "номер", "ном")


class Names:
    """The headings of one field. Each of `ranks` is a list, and beats those after it."""

    def __init__(self, *ranks: str, last: str = "", maybe: str = "", measured: str = "") -> None:
        self.ranks = ranks
        self.last = last  # taken only for a required field that nothing else supplies
        self.maybe = maybe  # never taken, only suggested
        self.measured = measured  # taken only where the heading adds a unit


@cache
def keys_of(names: str) -> frozenset[str]:
    return frozenset(
        loose_key("".join(words))
        for name in filter(str.strip, names.split(","))
        for words in product(*map(_forms, name.split()))
    )


def _forms(word: str) -> list[str]:
    forms = word.removesuffix("?").split("/")
    forms = [each for form in forms for each in (_NUMBER if form == "#" else [form])]
    return [*forms, ""] if word.endswith("?") else forms
