"""Words that exports put where a name is missing."""

from collections.abc import Container, Sequence
from typing import Any

from relstore.columns import each, places_where
from relstore.errors import Reworded
from relstore.language import mark
from relstore.store.vocabulary import UNASSIGNED_LABEL, name_key
from relstore.store.write.draft import Draft

_WORDS = frozenset(
    ("n/a", "n.a.", "na", "nan", "none", "null", "nil", "tbd", "(blank)", "(none)", "н/д", "б/н")
) | {UNASSIGNED_LABEL}
_SIGNS = "-‐‑–—−_.?#*/ "


def is_placeholder(text: str) -> bool:
    return text.lower() in _WORDS or not text.strip(_SIGNS)


def blanked(
    draft: Draft, field: str, column: Sequence[Any], at: Sequence[int], names: Container[str] = ()
) -> Sequence[Any]:
    """The column without its placeholders. `names` are keys that are known to be real names."""
    places = places_where(lambda x: x and is_placeholder(x) and name_key(x) not in names, column)
    if not places:
        return column
    marks = {column[place] for place in places}
    draft.warn(
        at[places[0]],
        field,
        Reworded(
            "this and its like count as blank", mark("this counts as blank, and will not be stored")
        ),
    )
    return each(lambda text: None if text in marks else text, column)
