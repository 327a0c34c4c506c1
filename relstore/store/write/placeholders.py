"""Words that exports put where a name is missing."""

from collections.abc import Container
from typing import Any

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
    draft: Draft, field: str, column: list[Any], at: list[int], names: Container[str] = ()
) -> list[Any]:
    """The column without its placeholders. `names` are keys that are known to be real names."""
    marks = {
        text for text in set(column) if text and is_placeholder(text) if name_key(text) not in names
    }
    if not marks:
        return column
    first = next(index for index, text in zip(at, column, strict=True) if text in marks)
    draft.warn(
        first,
        field,
        Reworded(
            "this and its like count as blank", mark("this counts as blank, and will not be stored")
        ),
    )
    return [None if text in marks else text for text in column]
