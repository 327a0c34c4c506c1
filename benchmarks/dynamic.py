"""The function-transfer sweep beside the cost of simulating it: `make bench-dynamic`.

Exits with 1 if an answer is off or the target is missed.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import machine, timed
from relstore.arrays import Floats
from relstore.systems.dynamic.chain import Chain
from relstore.systems.dynamic.phases_fit import forget_fits
from relstore.systems.dynamic.states import explore
from relstore.systems.readers import read_model

MODEL = Path(__file__).parents[1] / "examples" / "models" / "function_transfer.toml"
FACTORS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
CAUSES = ("consumer", "switch", "generators")
# Each grid ends at 2,000 h. The target is for the first.
GRIDS = {"every 400 h": np.linspace(0, 2000, 6), "every 40 h": np.linspace(0, 2000, 51)}
# The causes at 2,000 h, from 10^8 simulated histories for each factor.
SIMULATED = np.array(
    [
        [0.028244, 0.012746, 0.015824],
        [0.028046, 0.024714, 0.015557],
        [0.027926, 0.032399, 0.015326],
        [0.027883, 0.039010, 0.015088],
        [0.027802, 0.044978, 0.014890],
        [0.027718, 0.050565, 0.014678],
    ]
)
AGREEMENT = 0.005
# The first life of four components in each of those histories.
DRAWS = 2_400_000_000
TARGET = 10


def sweep(times: Floats) -> tuple[Floats, float]:
    """The causes at the last time, and the largest estimated error."""
    forget_fits()
    answers = []
    for factor in FACTORS:
        system = read_model(MODEL, {"k": factor})
        answers.append(Chain(system, explore(system, causes=True, most=100)).curves(times))
    causes = [[answer.causes[cause][-1] for cause in CAUSES] for answer in answers]
    return np.array(causes), max(answer.error for answer in answers)


def draw(count: int) -> None:
    rng = np.random.default_rng(1)
    for _ in range(count // 100_000):
        rng.weibull(1.2, 100_000)


def main() -> int:
    drawing = 100 * timed(lambda: draw(DRAWS // 100)).seconds
    print(f"{machine()}\nNumPy draws {DRAWS:,} Weibull numbers in {drawing:.0f} s")
    ratios, agreed = [], True
    for name, times in GRIDS.items():
        seconds, (causes, error) = timed(partial(sweep, times))
        gap = float(np.abs(causes / SIMULATED - 1).max())
        ratios.append(drawing / seconds)
        agreed &= max(gap, error) <= AGREEMENT
        print(
            f"{name}: {seconds:.2f} s, {ratios[-1]:.1f} times faster; "
            f"{gap:.2%} from the simulation, estimated error {error:.2%}"
        )
    met = agreed and ratios[0] >= TARGET
    print(f"Target of {TARGET} times, within {AGREEMENT:.1%}: {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
