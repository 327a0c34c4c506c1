"""Timing that stays steady on a busy machine."""

import compileall
import gc
import platform
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

Answer = TypeVar("Answer")


class Timed(NamedTuple, Generic[Answer]):
    seconds: float
    answer: Answer


def timed(work: Callable[[], Answer]) -> Timed[Answer]:
    """The CPU time of one call, summed over this process's threads."""
    gc.collect()
    start = time.process_time()
    answer = work()
    return Timed(time.process_time() - start, answer)


def fastest(
    runs: Mapping[str, Callable[[], Timed[Answer]]], repeats: int
) -> dict[str, Timed[Answer]]:
    """The best time of each run. They take turns, so that a slow spell hits them all."""
    rounds = [{name: run() for name, run in runs.items()} for _ in range(1 + repeats)]
    # The first round only warms up.
    return {name: min((one[name] for one in rounds[1:]), key=lambda t: t.seconds) for name in runs}


def compile_relstore() -> None:
    """pip compiled the peers to bytecode, but does not do so for a checkout."""
    compileall.compile_dir(Path(__file__).parents[1] / "relstore", quiet=1)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text("utf-8").splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.machine()
    return f"{processor}, {platform.system()}, Python {platform.python_version()}"
