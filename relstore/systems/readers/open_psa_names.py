"""The definitions of an Open-PSA file, and which of them a reference means."""

from collections.abc import Collection
from dataclasses import dataclass

from relstore.systems.model import ModelError
from relstore.systems.readers.messages import closest, nearest, shown
from relstore.systems.readers.values import checked_name
from relstore.systems.readers.xml_tree import Element

_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_IN_TREE = ("define-gate", "define-component", *_DATA)
_CONTENTS = {
    "opsa-mef": ("define-fault-tree", "model-data"),
    "model-data": _DATA,
    "define-fault-tree": _IN_TREE,
    "define-component": _IN_TREE,
}
_MENDS = {
    "define-CCF-group": "Write each common cause as a basic event under its members' gates.",
    "include": "Copy the included definitions into this file.",
    "xi:include": "Copy the included definitions into this file.",
}


def unsupported(element: Element, known: Collection[str], role: str) -> ModelError:
    """The refusal of an element that is not among those `known` in this `role`."""
    tag = element.tag
    mend = _MENDS.get(tag)
    if tag.endswith("-deviate") or tag == "histogram":
        mend = "Give a point value, such as its mean, in a <float>."
    elif "event-tree" in tag or "initiating" in tag:
        mend = "Keep only the fault trees in the file."
    elif close := closest(tag, known, likeness=0.8):
        mend = f"Did you mean <{close}>?"
    mend = mend or f"Use only {', '.join(known)}."
    return element.place.error(f"<{tag}> is not supported {role}. {mend}")


@dataclass(slots=True)
class Definition:
    kind: str  # gate, basic-event, house-event or parameter
    name: str  # in the model: the whole path, if it is private
    scope: str  # the path of its fault tree or component, with a closing dot
    element: Element


class Names:
    def __init__(self) -> None:
        self.by_name: dict[str, Definition] = {}
        self._by_path: dict[str, Definition] = {}

    def add(self, element: Element, scope: str, private: bool) -> None:
        own = checked_name(element.get("name"), element.place)
        path = scope + own
        kind = element.tag.removeprefix("define-")
        definition = Definition(kind, path if private else own, scope, element)
        if first := self.by_name.get(definition.name) or self._by_path.get(path):
            raise element.place.error(
                f"{shown(own)} is defined twice: here and at {first.element.place.within}. "
                "Rename or remove one."
            )
        self.by_name[definition.name] = self._by_path[path] = definition

    def find(self, reference: Element, scope: str, kind: str | None) -> Definition:
        """As in SCRAM: first in the same container, then a public name or a whole path."""
        name = reference.get("name")
        other = None
        for found in (
            self._by_path.get(scope + name),
            self.by_name.get(name),
            self._by_path.get(name),
        ):
            if found and kind in (None, found.kind):
                return found
            other = other or found
        if other:
            raise reference.place.error(
                f"{shown(name)} is used as a {kind}, but {other.element.place.within} defines it "
                f"as a {other.kind}. Write <{other.kind}> here."
            )
        private = [each for each in self.by_name if each.endswith(f".{name}")]
        mend = (
            f"A private name needs its path here, as in {shown(private[0])}."
            if private
            else nearest(name, self.by_name, "Define it in this file, or correct the name.")
        )
        what = (kind or "event").replace("-", " ")
        raise reference.place.error(f"The {what} {shown(name)} is not defined. {mend}")


def definitions(root: Element) -> tuple[Names, Names]:
    """The events and the parameters, which may share names."""
    events, parameters = Names(), Names()

    def gather(container: Element, scope: str, private: bool) -> None:
        known = _CONTENTS[container.tag]
        for element in container.children:
            if element.tag not in known:
                raise unsupported(element, known, f"in <{container.tag}>")
            if element.tag == "model-data":
                gather(element, "", False)
                continue
            is_parameter = element.tag == "define-parameter"
            element.allow("name", "role", *(["unit"] if is_parameter else []))
            hidden = _is_private(element, private)
            if element.tag in _CONTENTS:
                path = scope + element.get("name")
                gather(element, checked_name(path, element.place) + ".", hidden)
            else:
                (parameters if is_parameter else events).add(element, scope, hidden)

    gather(root, "", False)
    return events, parameters


def _is_private(element: Element, inherited: bool) -> bool:
    if "role" not in element.attributes:
        return inherited
    role = element.get("role")
    if role not in ("private", "public"):
        raise element.place.error(f"There is no role {shown(role)}. Give 'private' or 'public'.")
    return role == "private"
