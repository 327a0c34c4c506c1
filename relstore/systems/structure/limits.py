"""The sizes past which a question is refused, so that it stays inside 2 GB."""

NODES = 16_000_000  # at once while a diagram is built, and in all finished diagrams
VARIABLES = 10_000  # in one module that oxidd builds: it recurses once for each
FRONTIER = 60  # points of a network that the sweep holds at once
LEVEL_STATES = 1_000_000  # ways in which those points can be joined
SET_NODES = 4_000_000  # of a diagram from which minimal sets, or their unions, are derived
FUSSELL_VESELY_STEPS = 4_000_000
VALUES = 16_000_000  # numbers in one working array; the time grid is cut to fit


class TooLargeError(Exception):
    """Carries the limit that was passed, in words."""


def check_variables(count: int) -> int:
    if count > VARIABLES:
        raise TooLargeError(f"more than {VARIABLES:,} parts depend on each other")
    return count
