"""Finding, checking and keeping profiles."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.etl.importing.fields import fields_for, kind_named, require_text
from relstore.etl.importing.profile import Profile
from relstore.sheets import ReadOptions, table_from_values
from relstore.sheets.options import field_named, make_request
from relstore.spelling import fold, listed, nearest, shown
from relstore.store import profiles as kept
from relstore.store.database import Store
from relstore.store.profiles import Saved

_LARGEST = 1_000_000  # bytes


@dataclass(frozen=True, slots=True)
class Found:
    label: str  # as messages and the audit trail name it
    text: str
    profile: Profile


def find(store: Store, name: str) -> Found:
    """A stored profile, or a file if the name ends in .toml. Not for names from the network."""
    return from_file(name) if name.lower().endswith(".toml") else from_store(store, name)


def from_store(store: Store, name: str, version: int | None = None) -> Found:
    saved = stored(store, name, version)
    return _parsed(saved.text or "", f"{saved.name}, version {saved.version}")


def from_file(path: str) -> Found:
    try:
        with Path(path).open("rb") as file:
            data = file.read(_LARGEST + 1)
        if len(data) > _LARGEST:
            raise RelstoreError(f"{path} is over 1 MB, too large for a profile. Check its name.")
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except OSError as error:
        raise RelstoreError(f"{path} cannot be read: {error.strerror}. Check its name.") from None
    except UnicodeDecodeError:
        raise RelstoreError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from None
    # Text pasted from a page or a letter brings no-break spaces, which TOML does not allow.
    return _parsed(text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " "), path)


def stored(store: Store, name: str, version: int | None = None) -> Saved:
    require_text(name)
    known = kept.versions(store, name)
    texts = {saved.version: saved for saved in known if saved.text is not None}
    if saved := texts.get(len(known) if version is None else version):
        return saved
    if known:
        what = "was removed" if version is None else f"has no version {version}"
        raise RelstoreError(
            f"The profile {shown(name)} {what}. Its versions are: {listed(list(texts), 50)}. "
            "`relstore profile show NAME --version N` prints one."
        )
    names = [saved.name for saved in kept.in_force(store)]
    hint = f" Did you mean {shown(guess)}?" if (guess := nearest(name, names)) else ""
    have = f"The store has: {listed(names, 30)}." if names else "The store has none."
    raise RelstoreError(
        f"There is no profile {shown(name)}.{hint} {have} "
        "Save one with `relstore profile save`, or name a file that ends in .toml."
    )


def save(store: Store, name: str, text: str, by: str | None = None) -> Saved:
    require_text(text, by)
    _parsed(text, name)
    return kept.add_version(store, checked_name(name), text, by)


def remove(store: Store, name: str, by: str | None = None) -> Saved:
    require_text(by)
    return kept.add_version(store, stored(store, name).name, None, by)


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= 100 or not name.isprintable() or name.lower().endswith(".toml"):
        raise RelstoreError(
            f"{shown(name)} cannot name a profile. "
            "Give up to 100 characters that do not end in .toml, as sap-orders."
        )
    return name


def checked_values(kind: str, options: ReadOptions) -> Mapping[str, Mapping[str, str]]:
    """The value maps by their fields' own names. Options that fit no file raise RelstoreError."""
    fields = fields_for(kind_named(kind), create_missing=True)
    make_request(fields, options)
    found: dict[str, dict[str, str]] = {}
    for name, instead in options.values.items():
        field = field_named(name, fields, f"The value map of {shown(name)}")
        meanings = found.setdefault(field.name, {})
        for text, value in instead.items():
            require_text(text, value)
            place = f"The value map of {field.name}, {shown(text)}"
            if meanings.setdefault(fold(text), value.strip()) != value.strip():
                raise RelstoreError(f"{place}: it has two meanings, as case is ignored. Keep one.")
            if field.kind in ("choice", "flag"):
                for fault in table_from_values({field.name: value}, [field]).faults:
                    raise RelstoreError(f"{place} = {shown(value)}: {fault.cause}; {fault.mend}.")
    return found


def _parsed(text: str, label: str) -> Found:
    profile = Profile.parse(text, label)
    try:
        if profile.kind is None:
            raise RelstoreError('Name the kind of records on its first line, as kind = "events".')
        if profile.rules and kind_named(profile.kind).name != "events":
            raise RelstoreError("Keyword rules are for events only. Remove them.")
        checked_values(profile.kind, profile.options())
    except RelstoreError as error:
        raise RelstoreError(f"{label}: {error}") from None
    return Found(label, text, profile)
