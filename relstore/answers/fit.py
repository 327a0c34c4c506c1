"""From a table of ages to the answer of `relstore fit`."""

from typing import NamedTuple

from relstore.answers.fit_results import Figures, results
from relstore.answers.fit_warnings import cautions
from relstore.etl.calculators.life_files import read_life_file
from relstore.life import DISTRIBUTIONS, Fit, fitting, select
from relstore.sheets import Readable, ReadOptions


class Fitted(NamedTuple):
    found: Figures
    selected: Fit | None
    time_heading: str


def fit_table(
    table: Readable, options: ReadOptions, ages: list[float], level: float, shape: float | None
) -> Fitted:
    read = read_life_file(table, options)
    fits = [fitting.fit(read.data, name) for name in DISTRIBUTIONS]
    selected = select(fits)
    found = results(fits, selected, ages, level, shape)
    found["warnings"] = [*read.warnings, *cautions(found, read.data)]
    return Fitted(found, selected, read.time_heading)
