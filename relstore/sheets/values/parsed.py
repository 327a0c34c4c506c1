"""What the parsers of every kind hand back."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Bad:
    """Stands in place of a value that could not be read."""

    cause: str
    mend: str


@dataclass(slots=True)
class Survey:
    """What a column's texts say about a convention, such as day first or month first."""

    proofs: dict[str, list[str]] = field(default_factory=dict)  # way -> texts readable only so
    doubts: list[str] = field(default_factory=list)  # texts whose value depends on the way
    alike: bool = True  # whether the doubts are written in the same style as the proofs
