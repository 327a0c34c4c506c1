"""The one form of a system model, whatever file it came from.

Everything is held as failure logic: a series block is an `or` gate, a parallel block an `and`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeAlias

from relstore.errors import RelstoreError

# A tree of fixed probabilities should not wait for SciPy to load.
if TYPE_CHECKING:
    from relstore.life import Model as Distribution


class ModelError(RelstoreError):
    """A model that cannot be read or solved. The message names the place."""


@dataclass(frozen=True)
class Fixed:
    """A probability that does not change with time. Both sides are kept, so each has its digits."""

    reliability: float
    unreliability: float


@dataclass(frozen=True)
class CountCurve:
    """Failed by the age x with q = max(0, y(x)) / y(horizon), for y = a·x + b or a·e^(b·x)."""

    form: Literal["linear", "exponential"]
    a: float
    b: float
    horizon: float


@dataclass(frozen=True)
class Stored:
    """The store's current estimate for a subsystem, which must be put in before solving."""

    subsystem: str


Life: TypeAlias = "Distribution | Fixed | CountCurve | Stored"


@dataclass(frozen=True)
class Component:
    life: Life
    repair: "Distribution | Stored | None" = None
    renew_every: float | None = None
    # The speed of its clock while it waits as a spare: 0 is cold, and 1 is hot.
    dormancy: float = 1.0


GateKind = Literal["or", "and", "at_least", "not", "xor", "standby", "pand", "por", "seq"]
DYNAMIC_KINDS = ("standby", "pand", "por", "seq")


@dataclass(frozen=True)
class Gate:
    """Has failed when its inputs have: any, all, `k` or more, not the one, or an odd number.

    The `DYNAMIC_KINDS` also depend on the order of events.
    """

    kind: GateKind
    inputs: tuple[str, ...]
    k: int = 0
    # Written as a block, in terms of what works; drawings and explanations keep to that.
    block: bool = False
    # Named by the reader, for a formula nested in another.
    anonymous: bool = False


@dataclass(frozen=True)
class Network:
    """Works while its working links join `source` to `target`. Links run both ways."""

    links: tuple[tuple[str, str, str], ...]  # from, to, and the name of what must work
    source: str
    target: str

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for _, _, name in self.links)


@dataclass(frozen=True)
class Constant:
    """A house event: a condition that is switched on or off."""

    failed: bool

    @property
    def inputs(self) -> tuple[str, ...]:
        return ()


@dataclass(frozen=True)
class Dependency:
    """When `trigger` fails, so do the `dependents`, with this probability. It never fails."""

    trigger: str
    dependents: tuple[str, ...]
    probability: float = 1.0

    @property
    def inputs(self) -> tuple[str, ...]:
        return (self.trigger, *self.dependents)


Node = Gate | Network | Constant | Dependency


def is_kind(node: Node | None, *kinds: str) -> bool:
    return isinstance(node, Gate) and node.kind in kinds


def is_dynamic(node: Node) -> bool:
    return isinstance(node, Dependency) or is_kind(node, *DYNAMIC_KINDS)


def parts_of(node: Node | None) -> tuple[str, ...]:
    """What a node's own state follows from. A dependency only acts on others."""
    return () if node is None or isinstance(node, Dependency) else node.inputs


def renamed(node: Node, names: Mapping[str, str]) -> Node:
    """The node, reading other names. What a dependency acts on stays as it is."""
    if isinstance(node, Gate):
        return replace(node, inputs=tuple(names.get(name, name) for name in node.inputs))
    if isinstance(node, Network):
        return replace(node, links=tuple((a, b, names.get(n, n)) for a, b, n in node.links))
    if isinstance(node, Dependency):
        return replace(node, trigger=names.get(node.trigger, node.trigger))
    return node


@dataclass(frozen=True)
class Load:
    """The component's clock runs `factor` times as fast while `other` is down, or is up."""

    component: str
    factor: float
    other: str
    while_down: bool


@dataclass(frozen=True)
class System:
    """A name stands for one thing, a component or a node, however often it is used.

    The readers see to it that every name is known, and that no node leads back to itself.
    """

    name: str
    top: str
    components: Mapping[str, Component]
    nodes: Mapping[str, Node]
    unit: str | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)  # the values in use
    loads: tuple[Load, ...] = ()
    # The first cause whose components are all down takes a failure of the system.
    causes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
