"""The chance that some minimal cut holding a given component has failed: Fussell-Vesely's top line.

Modules are independent, so it is a product over the modules on the way down to the component, of
the chance that the rest of some cut through the next one has failed.
"""

from collections.abc import Mapping

import numpy as np

from relstore.arrays import Floats
from relstore.systems.structure import derive, limits
from relstore.systems.structure.chances import root_pairs
from relstore.systems.structure.diagram import Diagram


class CutUnions:
    def __init__(self, families: Mapping[int, Diagram], plain: set[int]) -> None:
        self._families = families
        hard = {module: family for module, family in families.items() if module not in plain}
        steps = sum(len(f) - start for f in hard.values() for start in f.starts[1:])
        if steps > limits.FUSSELL_VESELY_STEPS:
            raise limits.TooLargeError(f"it takes over {limits.FUSSELL_VESELY_STEPS:,} steps")
        self._rests = {module: derive.rests(family) for module, family in hard.items()}

    def chances(self, pairs: dict[int, Floats], times: int) -> dict[int, Floats]:
        """By component; one that is in no cut is left out."""
        rests: dict[int, Floats] = {}
        for module, family in self._families.items():
            if module in self._rests:
                roots = root_pairs(self._rests[module], pairs, times)
                pairs[module], rests[module] = roots[0], roots[1:, 1]
            else:
                pairs[module] = root_pairs(family, pairs, times)[0]
                rests[module] = _plain_rests(family, pairs, times)
        around = {list(self._families)[-1]: np.ones(times)}
        for module, family in reversed(list(self._families.items())):
            if module in around:
                around.update(
                    zip(family.variables, around.pop(module) * rests[module], strict=True)
                )
        return {row: rest * pairs[row][1] for row, rest in around.items()}


def _plain_rests(family: Diagram, pairs: Mapping[int, Floats], times: int) -> Floats:
    rests = np.ones((len(family.variables), times))
    if not family.low[2:].any():  # one cut, of all the variables
        failed = np.array([pairs[variable][1] for variable in family.variables])
        rests[1:] = np.cumprod(failed[:-1], axis=0)
        rests[:-1] *= np.cumprod(failed[:0:-1], axis=0)[::-1]
    return rests
