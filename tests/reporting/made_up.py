"""Invented results, to test what the report says of figures that a log seldom gives."""

import math
from datetime import date
from html.parser import HTMLParser

from relstore.reporting import definition, page
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.runs import results as stored
from relstore.store.runs.plans import TypePlans

EXPOSURE = 1_000_000.0
FIRST_HEADINGS = (
    "Type", "Equipment", "Subsystem", "Fleet", "Unit", "Component", "Cause", "Made on", "Part",
    "Part used by",
)  # fmt: skip


def counts(failures, **changes):
    mtbf = EXPOSURE / failures if failures else None
    values = {
        "unit": "km",
        "units": 20,
        "failures": failures,
        "uncounted_failures": 0,
        "exposure": EXPOSURE,
        "mtbf": mtbf,
        "mtbf_lower": mtbf * 0.8 if mtbf else EXPOSURE / 3,
        "mtbf_upper": mtbf * 1.3 if mtbf else None,
        "timed_repairs": 0,
        "mttr_hours": None,
        "open_repairs": 0,
        "unknown_downtimes": failures,
        "downtime_hours": None,
        "availability": None,
        "cost": None,
        "currency": None,
    }
    return stored.Counts(**values | changes)


def curve(scale, shape):
    points = []
    for step in range(41):
        age = scale * step / 20
        spent = (age / scale) ** shape
        band = [math.exp(-spent * factor) for factor in (1, 1.3, 0.75)]
        points.append(stored.Point(age, *band, shape * spent / age if age else None, step > 28))
    return tuple(points)


def plotted(scale=50_000):
    shares = {scale * n / 5: 1 - math.exp(-n / 5) for n in range(1, 11)}
    points = (stored.ProbabilityPoint(age, p, p, p * 0.9, p**0.8) for age, p in shares.items())
    return {"probability_plot": tuple(points)}


def trending(verdict, scale=50_000):
    points = (
        stored.CountPoint(scale * n, n, n * 0.8, n * 1.3, 20, n, n, n / 10) for n in range(11)
    )
    trend = stored.Trend(verdict, 1.0, "linear", scale * 10)
    return {"trend": trend, "count_points": tuple(points), "curve": curve(scale, 1)}


def subject(name, failures, shape=(0.8, 1.0, 1.2), **changes):
    values = {
        "name": name,
        "scope": "subsystem",
        "subsystem_id": name,
        "parent_id": None,
        "replaced": True,
        "counts": counts(failures),
        "branch_failures": failures,
        "model": "exponential",
        "basis": "log",
        "mttf": 50_000.0,
        "mttf_lower": 40_000.0,
        "mttf_upper": 65_000.0,
        "b10": 5_300.0,
        "oldest_age": 70_000.0,
        "reason": None,
        "weibull": stored.Fit(failures, shape[1], shape[0], shape[2]),
        "wear": "random",
        "fit_p_value": None,
        "sheet_mtbf": None,
        "fleets_p_value": None,
        "trend": None,
        "repair_times": None,
        "curve": (),
        "probability_plot": (),
        "count_points": (),
    }
    return stored.Subject(**values | changes)


def unit(name, failures=3, chance=0.5, stands_out=False):
    days = date(2024, 1, 1), date(2024, 12, 31)
    figures = 50_000.0, failures, 2.5, chance, stands_out
    return stored.Unit(name, None, "km", *days, *figures, None, None, None)


def kind(parts, units=None, name="Bus", system=None, plans=None, **whole):
    failures = sum(part.counts.failures for part in parts)
    unfitted = dict.fromkeys(["subsystem_id", "weibull", "wear"])
    whole = {"scope": "equipment", "model": "series", **unfitted} | whole
    units = units or [unit("A"), unit("B")]
    whole = subject(name, failures, **whole)
    plans = plans or TypePlans()
    return stored.TypeResults(
        name, whole, tuple(parts), (), tuple(units), frozenset(), system, plans
    )


def html(*kinds, findings=(), simulated=False, due=(), kit=None, report="fleet"):
    wanted = definition.find(report)
    run = stored.RunResults(1, date(2024, 12, 31), 0.9, "0", kinds, findings, due, kit)
    return page.render(wanted, Context(run, wanted.limits, Formatter(), simulated))


class Page(HTMLParser):
    """A report as a reader meets it: each section's text and table rows, and every tag."""

    def __init__(self, source):
        super().__init__()
        self.tags, self._text, self._rows = [], {}, {}
        self._section, self._in_row = None, False
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "section":
            self._section = dict(attrs)["id"]
        elif tag == "tr":
            self._rows.setdefault(self._section, []).append([])
        elif tag in ("th", "td"):
            self._rows[self._section][-1].append("")
            self._in_row = True
        if tag in ("dd", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag):
        if tag == "section":
            self._section = None
        elif tag in ("th", "td"):
            self._in_row = False

    def handle_data(self, data):
        if self._section:
            self._text[self._section] = self._text.get(self._section, "") + data
        if self._in_row:
            self._rows[self._section][-1][-1] += data

    @property
    def sections(self):
        return list(self._text)

    def text(self, section=None):
        return " ".join((self._text[section] if section else " ".join(self._text.values())).split())

    def rows(self, section):
        """The section's rows by their first cell, each by its column's heading."""
        rows = [[" ".join(cell.split()) for cell in row] for row in self._rows[section]]
        found = {}
        for row in rows:
            if row[0] in FIRST_HEADINGS:
                headings = row
            else:
                found[row[0]] = dict(zip(headings, row, strict=True))
        return found
