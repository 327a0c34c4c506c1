"""A small system worked as on paper: reductions, then four ways for what they cannot solve."""

from relstore.systems.explain.chances import Chance
from relstore.systems.explain.explanation import Explanation, Way, dynamic_refusal, explain
from relstore.systems.explain.sheet import Step

__all__ = ["Chance", "Explanation", "Step", "Way", "dynamic_refusal", "explain"]
