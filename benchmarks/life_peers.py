"""Weibull fits by other libraries. Each takes a sample a row, and gives its shape and scale."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

import numpy as np

from benchmarks.timing import Timed, timed
from relstore.arrays import Flags, Floats

Fitter = Callable[[Floats, Flags], Timed[Floats]]


def version(name: str) -> str | None:
    """None for a peer that is not installed."""
    if name == "survreg":
        if not shutil.which("Rscript"):
            return None
        ask = 'cat(format(packageVersion("survival")), "on R", format(getRversion()))'
        done = subprocess.run(["Rscript", "-e", ask], capture_output=True, text=True)
        return None if done.returncode else done.stdout
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _surpyval(time: Floats, failed: Flags) -> Timed[Floats]:
    from surpyval import Weibull

    def one(ages: Floats, censored: Floats) -> Floats:
        return np.asarray(Weibull.fit(x=ages, c=censored).params[::-1])

    return _each(one, time, (~failed).astype(int))


def _relife(time: Floats, failed: Flags) -> Timed[Floats]:
    from relife.lifetime_models import Weibull

    # Without an entry, a sample of 100,000 takes gigabytes.
    entry = np.zeros(time.shape[1])

    def one(ages: Floats, event: Flags) -> tuple[float, float]:
        shape, rate = Weibull().fit(ages, event=event, entry=entry).get_params()
        return shape, 1 / rate

    return _each(one, time, failed)


def _lifelines(time: Floats, failed: Flags) -> Timed[Floats]:
    from lifelines import WeibullFitter

    def one(ages: Floats, event: Flags) -> tuple[float, float]:
        found = WeibullFitter().fit(ages, event_observed=event)
        return found.rho_, found.lambda_

    return _each(one, time, failed)


def _each(one: Callable[..., object], time: Floats, flags: Floats | Flags) -> Timed[Floats]:
    return timed(lambda: np.array(list(map(one, time, flags))))


def _survreg(time: Floats, failed: Flags) -> Timed[Floats]:
    script = Path(__file__).with_name("survreg.R")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "samples")
        np.array([time, failed], dtype=np.float64).tofile(file)
        printed = subprocess.check_output(["Rscript", script, file, *map(str, time.shape)])
    seconds, *answers = map(float, printed.split())
    return Timed(seconds, np.reshape(answers, (-1, 2)))


def surpyval_bound(time: Floats, failed: Flags, age: float, confidence: float) -> Timed[Floats]:
    """Likelihood bounds on P(age). The fit is new each time, and is not timed."""
    from surpyval import Weibull

    found = Weibull.fit(x=time, c=(~failed).astype(int))
    return timed(lambda: np.ravel(found.cb(age, on="sf", alpha_ci=1 - confidence, method="lr")))


PEERS: dict[str, Fitter] = {
    "survreg": _survreg,
    "SurPyval": _surpyval,
    "ReLife": _relife,
    "lifelines": _lifelines,
}
