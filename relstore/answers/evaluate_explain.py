"""What `evaluate --explain` answers in JSON."""

from typing import Any

from relstore.systems.explain import Explanation, Step, Way

_WAYS = ("key_element", "path_bound", "cut_bound", "delta_star")


def as_json(explanation: Explanation) -> dict[str, Any]:
    found = ways_that_apply(explanation)
    return {
        **{key: found[key].value.p.tolist() if key in found else None for key in _WAYS},
        "exact": explanation.exact.p.tolist(),
        "errors": {key: found[key].error.tolist() if key in found else None for key in _WAYS},
        "note": explanation.note,
        "not_applicable": {k: why for k, why in explanation.ways.items() if isinstance(why, str)},
        "steps": [
            *(_step_json(None, step) for step in explanation.steps),
            *(_step_json(key, step) for key, way in found.items() for step in way.steps),
        ],
    }


def ways_that_apply(explanation: Explanation) -> dict[str, Way]:
    return {key: way for key, way in explanation.ways.items() if not isinstance(way, str)}


def _step_json(way: str | None, step: Step) -> dict[str, Any]:
    return {
        "way": way,
        "given": {name: "working" if works else "failed" for name, works in step.given},
        "kind": step.kind,
        "name": step.name,
        "members": list(step.members),
        "formula": step.formula,
        "reliability": step.value.p.tolist() if step.value else None,
        "unreliability": step.value.q.tolist() if step.value else None,
    }
