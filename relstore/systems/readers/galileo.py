"""Dynamic fault trees in the Galileo format, with the meaning that Storm gives them."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from relstore.systems.model import Dependency, Gate, GateKind, Node, System, is_kind
from relstore.systems.readers.draft import Draft, gate
from relstore.systems.readers.dynamic import dependency
from relstore.systems.readers.galileo_events import basic_event
from relstore.systems.readers.galileo_meaning import as_storm
from relstore.systems.readers.galileo_text import Word, number, statements, unended
from relstore.systems.readers.messages import Place, nearest, shown
from relstore.systems.readers.values import checked_settings

_GATES: dict[str, GateKind] = {
    "and": "and",
    "or": "or",
    "seq": "seq",
    **dict.fromkeys(("csp", "wsp", "hsp", "spare"), "standby"),
    **dict.fromkeys(("pand", "pand-inc", "pand-incl", "pand<="), "pand"),
    **dict.fromkeys(("por", "por-inc", "por-incl", "por<="), "por"),
}
_VOTE = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_EXCLUSIVE = re.compile(r"(pand|por)(-ex|-excl|<)")


def parse_galileo(text: str, source: str, settings: Mapping[str, float], top: str | None) -> System:
    declared: dict[str, Place] = {}
    toplevel: Word | None = None
    elements = []
    for words in statements(text, source):
        if words[0].keyword == "param":
            declared[_only_name(words).name] = words[0].place
        elif words[0].keyword != "toplevel":
            elements.append(words)
        elif toplevel is None:
            toplevel = _only_name(words)
        else:
            raise words[0].place.error(
                f"'toplevel' is given twice: here and at {toplevel.place.within}. Remove one."
            )
    parameters = checked_settings(settings, declared, source)
    for name, place in declared.items():
        if name not in parameters:
            raise place.error(
                f"The parameter {shown(name)} has no value. Give it one with --set NAME=VALUE."
            )
    if not elements:
        raise Place(source).error("There is no gate or event. Give a tree in the Galileo format.")
    draft = Draft(source)
    for words in elements:
        name, place = words[0].name, words[0].place
        if len(words) < 2 or words[1].quoted:
            raise place.error(
                f"{shown(name)} is neither a gate nor an event. "
                'Write it like "A" and "B" "C"; or like "B" lambda=0.5;'
            )
        draft.declare(name, place)
        if "=" in words[1].text and not words[1].keyword.startswith(("pdep=", "pand<", "por<")):
            draft.components[name] = basic_event(words, parameters)
        else:
            draft.nodes[name] = _node(words, parameters)
    _detach_constraints(draft)
    if top is None and toplevel is not None:
        top = toplevel.name
        draft.check_known(top, toplevel.place)
    return as_storm(draft.finish(Path(source).stem, top, None, parameters))


def _detach_constraints(draft: Draft) -> None:
    """Galileo lists dependencies and seqs under gates only to place them: they are no inputs."""
    constraints = {
        name
        for name, node in draft.nodes.items()
        if isinstance(node, Dependency) or is_kind(node, "seq")
    }
    for name, node in draft.nodes.items():
        if isinstance(node, Gate) and not constraints.isdisjoint(node.inputs):
            inputs = [each for each in node.inputs if each not in constraints]
            if len(inputs) < max(node.k, 1):
                raise draft.places[name].error(
                    f"{shown(name)} has too few inputs, since an fdep, pdep or seq does not count "
                    "as one. Add the events or gates that make it fail."
                )
            draft.nodes[name] = gate(node.kind, inputs, draft.places[name], node.k)


def _only_name(words: Sequence[Word]) -> Word:
    if len(words) > 2 and words[2].place != words[1].place:
        raise unended(words[1])
    if len(words) != 2:
        raise words[0].place.error(
            f"{words[0].keyword!r} takes one name. Give one, and then a semicolon."
        )
    return words[1]


def _node(words: Sequence[Word], parameters: Mapping[str, float]) -> Node:
    kind, place = words[1].keyword, words[0].place
    inputs = _inputs(words)
    if kind in _GATES:
        return gate(_GATES[kind], inputs, place)
    if vote := _VOTE.fullmatch(kind):
        if vote[3] and int(vote[3]) != len(inputs):
            raise place.error(f"A {kind} gate has {len(inputs)} inputs here. Give {vote[3]}.")
        return gate("at_least", inputs, place, int(vote[1] or vote[2]))
    if kind == "fdep":
        return dependency(inputs, 1.0, place)
    if kind.startswith("pdep="):
        return dependency(inputs, number(words[1].text[5:], parameters, place), place)
    if exclusive := _EXCLUSIVE.fullmatch(kind):
        mend = f"Write {exclusive[1]!r} if simultaneous failures may count as in order."
    elif kind == "mutex":
        mend = "Remove it if its inputs may both fail."
    elif "insp" in kind:
        mend = "Remove the inspection, or give its events a 'repair' rate."
    else:
        known = ("and", "or", "2of3", "pand", "por", "csp", "wsp", "hsp", "seq", "fdep", "pdep=0.5")
        mend = nearest(kind, known)
    raise place.error(f"The gate {shown(words[1].text)} is not supported. {mend}")


def _inputs(words: Sequence[Word]) -> list[str]:
    """A line that reads like a statement of its own shows that a semicolon is missing."""
    for before, first, second in zip(words[1:], words[2:], words[3:], strict=False):
        kind = second.keyword
        if before.place != first.place and (
            "=" in kind or kind in (*_GATES, "fdep") or _VOTE.fullmatch(kind)
        ):
            raise unended(before)
    return [word.name for word in words[2:]]
