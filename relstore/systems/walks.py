"""Walks over things that lead to others. None recurses, so a long chain is safe."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


def postorder(top: Key, inputs: Callable[[Key], Iterable[Key]]) -> Iterator[Key]:
    """Everything under `top` once, depth first, each after its inputs."""
    seen = {top}
    stack = [(top, iter(inputs(top)))]
    while stack:
        for child in stack[-1][1]:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(inputs(child))))
                break
        else:
            yield stack.pop()[0]


def closure(starts: Iterable[Key], edges: Mapping[Key, Iterable[Key]]) -> set[Key]:
    """The starts, and all that they lead to."""
    found = set(starts)
    stack = list(found)
    while stack:
        fresh = set(edges.get(stack.pop(), ())) - found
        found |= fresh
        stack += fresh
    return found


def neighbours(ends: Iterable[tuple[Key, Key]]) -> dict[Key, list[Key]]:
    """The edges of links that run both ways."""
    around: dict[Key, list[Key]] = {}
    for a, b in ends:
        around.setdefault(a, []).append(b)
        around.setdefault(b, []).append(a)
    return around
