"""Fault trees in the Open-PSA Model Exchange Format."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from relstore.systems.model import Component, Constant, Gate, GateKind, Node, System
from relstore.systems.readers.draft import Draft, gate
from relstore.systems.readers.messages import Place, nearest, shown
from relstore.systems.readers.open_psa_names import Definition, Names, definitions, unsupported
from relstore.systems.readers.open_psa_values import Expressions, number, truth
from relstore.systems.readers.values import checked_name
from relstore.systems.readers.xml_tree import Element, load

_EVENTS = ("gate", "basic-event", "house-event")
_PLAIN: dict[str, GateKind] = {"and": "and", "or": "or", "not": "not", "xor": "xor", "null": "or"}
_NEGATED: dict[str, GateKind] = {"nand": "and", "nor": "or", "iff": "xor"}
_CONNECTIVES = (*_PLAIN, *_NEGATED, "imply", "atleast", "cardinality")
_ARGUMENTS = {"not": 1, "null": 1, "iff": 2, "imply": 2}
_ATTRIBUTES = {"atleast": ("min",), "cardinality": ("min", "max")}


def parse_open_psa(
    text: str, source: str, settings: Mapping[str, float], top: str | None
) -> System:
    root = load(text, source)
    if root.tag != "opsa-mef":
        raise root.place.error(
            f"The file begins with <{root.tag}>. Give an Open-PSA model, inside <opsa-mef>."
        )
    events, parameters = definitions(root)
    expressions = Expressions(parameters, settings, source)
    draft = Draft(source)
    for name, each in events.by_name.items():
        draft.declare(name, each.element.place)
    for name, each in events.by_name.items():
        element = each.element
        if each.kind == "gate":
            draft.nodes[name] = _Formula(each, events, draft).whole()
        elif each.kind == "house-event":
            draft.nodes[name] = _house_event(element)
        elif element.children:
            place = Place(source, f"{element.place.within}, {shown(name)}")
            life = expressions.life(element.arguments(1)[0], each.scope, place)
            draft.components[name] = Component(life)
    return draft.finish(_title(root), top, expressions.unit, expressions.parameters)


def _title(root: Element) -> str:
    trees = [each for each in root.children if each.tag == "define-fault-tree"]
    if root.attributes.get("name"):
        return checked_name(root.get("name"), root.place)
    return trees[0].get("name") if len(trees) == 1 else Path(root.place.source).stem


def _house_event(element: Element) -> Constant:
    if not element.children:
        return Constant(False)  # the format's default
    (value,) = element.arguments(1)
    if value.tag not in ("constant", "bool"):
        raise unsupported(value, ("constant",), "in a house event")
    return Constant(truth(value))


class _Formula:
    """One gate's formula, as nodes. Those nested in it are named after it: `pump#1`."""

    def __init__(self, owner: Definition, events: Names, draft: Draft) -> None:
        self.owner = owner
        self.events = events
        self.draft = draft
        self.parts = 0

    def whole(self) -> Gate:
        (formula,) = self.owner.element.arguments(1)
        if formula.tag in _CONNECTIVES:
            return self._gate(formula)
        return Gate("or", (self._name(formula),))

    def _name(self, element: Element) -> str:
        if element.tag == "event" or element.tag in _EVENTS:
            return self._reference(element)
        if element.tag == "constant":
            return self._part(Constant(truth(element)), element.place)
        if element.tag in _CONNECTIVES:
            return self._part(self._gate(element), element.place)
        raise unsupported(element, (*_CONNECTIVES, "event", *_EVENTS, "constant"), "in a formula")

    def _reference(self, element: Element) -> str:
        element.arguments(0)
        kind: str | None = element.tag
        if kind == "event":
            element.allow("name", "type")
            kind = element.attributes.get("type")
            if kind is not None and kind not in _EVENTS:
                raise element.place.error(
                    f"There is no type of event {shown(kind)}. {nearest(kind, _EVENTS)}"
                )
        else:
            element.allow("name")
        found = self.events.find(element, self.owner.scope, kind)
        if found.kind == "basic-event" and not found.element.children:
            raise found.element.place.error(
                f"The basic event {shown(found.name)} has no probability. "
                'Give it one, as in <float value="0.01"/>.'
            )
        return found.name

    def _part(self, node: Node, place: Place) -> str:
        name = self.owner.name
        while name in self.draft.places:
            self.parts += 1
            name = f"{self.owner.name}#{self.parts}"
        self.draft.declare(name, place)
        self.draft.nodes[name] = replace(node, anonymous=True) if isinstance(node, Gate) else node
        return name

    def _gate(self, element: Element) -> Gate:
        tag, place = element.tag, element.place
        element.allow(*_ATTRIBUTES.get(tag, ()))
        inputs = [self._name(each) for each in element.arguments(_ARGUMENTS.get(tag))]
        if tag in _PLAIN:
            return gate(_PLAIN[tag], inputs, place)
        if tag in _NEGATED:
            return Gate("not", (self._part(gate(_NEGATED[tag], inputs, place), place),))
        if tag == "imply":
            return Gate("or", (self._part(Gate("not", (inputs[0],)), place), inputs[1]))
        if tag == "atleast":
            return gate("at_least", inputs, place, number(element, "min"))
        return self._cardinality(element, inputs)

    def _cardinality(self, element: Element, inputs: list[str]) -> Gate:
        least, most, place = number(element, "min"), number(element, "max"), element.place
        if not (0 <= least <= most <= len(inputs) and least.is_integer() and most.is_integer()):
            raise place.error(
                f"From {least:g} to {most:g} of {len(inputs)} inputs is out of range. "
                f"Give whole numbers from 0 to {len(inputs)}, with min no greater than max."
            )
        conditions: list[Node] = []
        if least > 0:
            conditions.append(gate("at_least", inputs, place, least))
        if most < len(inputs):
            too_many = self._part(gate("at_least", inputs, place, most + 1), place)
            conditions.append(Gate("not", (too_many,)))
        if not conditions:
            # Always true; the inputs stay in use, so that none is taken for the top.
            return gate("or", [self._part(Constant(True), place), *inputs], place)
        return Gate("and", tuple(self._part(each, place) for each in conditions))
