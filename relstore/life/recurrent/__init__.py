"""Private: statistics of equipment that is repaired, and so fails again and again."""

from relstore.life.recurrent.curves import CountCurve, count_curves
from relstore.life.recurrent.data import Recurrences
from relstore.life.recurrent.mean import MeanCumulative, mean_cumulative
from relstore.life.recurrent.process import power_law
from relstore.life.recurrent.trend import Trend, trend_test

__all__ = [
    "CountCurve",
    "MeanCumulative",
    "Recurrences",
    "Trend",
    "count_curves",
    "mean_cumulative",
    "power_law",
    "trend_test",
]
