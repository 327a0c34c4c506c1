"""The kinds of record, as the fields that a file can supply."""

from collections.abc import Iterable

from relstore.errors import RelstoreError
from relstore.sheets import Field, ReadOptions
from relstore.spelling import key, nearest, shown
from relstore.store.write import KINDS
from relstore.store.write.kind import Attribute, Kind


def fields_for(kind: type[Kind], create_missing: bool) -> list[Field]:
    return fields_of([*kind.attributes, *(kind.for_creation if create_missing else ())], kind.name)


def fields_of(attributes: Iterable[Attribute], table: str = "") -> list[Field]:
    return [
        Field(
            x.field, "text" if x.kind == "name" else x.kind, x.required, x.choices, x.measure, table
        )
        for x in attributes
    ]


def require_text(*typed: str | None) -> None:
    """A terminal in another encoding hands over bytes that no store can hold as text."""
    for text in filter(None, typed):
        try:
            text.encode()
        except UnicodeEncodeError:
            raise RelstoreError(
                f"{shown(text)} is not valid text. Set the terminal to UTF-8, and type it again."
            ) from None


def kind_named(name: str) -> type[Kind]:
    if kind := KINDS.get(name.strip().lower()):
        return kind
    guess = nearest(name, KINDS)
    hint = f" Did you mean {guess}?" if guess else ""
    raise RelstoreError(f"There is no kind {shown(name)}.{hint} The kinds are: {', '.join(KINDS)}.")


def refuse_details(kind: type[Kind], options: ReadOptions) -> None:
    details = {detail.field for detail in kind.for_creation}
    for option, texts in (("--set", options.sets), ("--map", options.maps)):
        for text in texts:
            if key(text.partition("=")[0]) in details:
                raise RelstoreError(
                    f"{option} {shown(text)} describes equipment that the import creates. "
                    "Add --create-missing, or leave it out."
                )
