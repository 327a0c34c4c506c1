"""The forecasting method: fit rivals at past dates, see how they did, and join them for today."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.estimating import data_sheets
from relstore.etl.analysis.forecasting.past import failures_between, rewind, watched_through
from relstore.etl.analysis.histories import spells
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present, part_ages
from relstore.etl.analysis.histories.tree import Subject, subjects_of, whole_of
from relstore.etl.findings import Findings
from relstore.life.prior import GammaRate
from relstore.planning.forecast import weighing
from relstore.planning.forecast.candidates import Evidence, Expected, Parts, Rivals, fit_rivals
from relstore.planning.forecast.counts import Count
from relstore.planning.forecast.weighing import Miss, Trial, Weights
from relstore.store.records import DAY, Node

HORIZONS = (30, 90, 365)
MOST_TRIALS = 8
# Trials are as long as the longest horizon that the log holds so many times.
_FEWEST_STRETCHES = 3
_MONTH, _MONTHS = 30, 36

Key = tuple[str, int | None]  # a subject's scope and subsystem
WHOLE: Key = ("equipment", None)


def key_of(subject: Subject) -> Key:
    return subject.scope, subject.subsystem_id


@dataclass(frozen=True)
class Prediction:
    """For some units over some days."""

    count: Count
    undrifted: float  # its variance before the drift that past trials showed
    mtbf_rule: float | None
    rivals: Sequence[Expected] = ()


@dataclass(frozen=True)
class Tried:
    key: Key
    days_ago: int
    days: int
    prediction: Prediction
    observed: int


@dataclass
class _Record:
    """One subject's past trials, oldest first."""

    trials: list[Trial] = field(default_factory=list)
    misses: list[Miss] = field(default_factory=list)


@dataclass(frozen=True)
class _Fitted:
    rivals: Rivals
    weights: Weights
    age: Floats  # NaN if not known


class Forecaster:
    """What can be said from one history, given the trials before it."""

    def __init__(
        self,
        history: History,
        nodes: Sequence[Node],
        now: Present,
        records: dict[Key, _Record],
        before: "Forecaster | None",
    ) -> None:
        self.history, self.now = history, now
        whole, parts = whole_of(history), subjects_of(history, nodes)
        self.subjects = {key_of(each): each for each in (*parts, whole)}
        self._exposure = float(history.exposure.sum())
        self._failures = {k: int(history.counted[s.rows].sum()) for k, s in self.subjects.items()}
        self._clumping = _clumping(history, self.subjects)
        self._drift = {key: weighing.drift(records[key].misses) for key in self.subjects}
        self._fitted: dict[Key, _Fitted] = {}
        sheets = data_sheets.sheet_mtbfs(history, parts, Findings(history.type_id)) or [None]
        for subject, sheet in zip(parts or [whole], sheets, strict=True):
            key = key_of(subject)
            if rate := _rate(self._failures[key], self._exposure, sheet):
                rivals = fit_rivals(self._evidence(subject, rate, before))
                weights = Weights(rivals.support, records[key].trials, self._clumping[key])
                self._fitted[key] = _Fitted(rivals, weights, part_ages(history, subject, now))

    def predict(self, units: Flags, days: float) -> dict[Key, Prediction]:
        """For each subject that can be forecast. The whole is the sum of its parts."""
        found = {key: each for key in self._fitted if (each := self.one(key, units, days))}
        if found and WHOLE not in found:
            parts = list(found.values())
            mean = sum(part.count.mean for part in parts)
            # Subsystems fail together, and drift together, more than their own records show.
            undrifted = sum(part.undrifted for part in parts)
            clumped = sum(self._clumping[key] * part.count.mean for key, part in found.items())
            undrifted *= max(1.0, self._clumping[WHOLE] * mean / clumped) if mean else 1.0
            variance = undrifted + self._drift[WHOLE] * mean**2
            count = Count(mean, max(variance, sum(part.count.variance for part in parts)))
            found[WHOLE] = Prediction(count, undrifted, self._rule(WHOLE, units, days))
        return found

    def one(self, key: Key, units: Flags, days: float) -> Prediction | None:
        """For one subsystem, or for equipment that has none."""
        fitted, daily = self._fitted.get(key), self.now.daily[units]
        if fitted is None or not len(daily) or np.isnan(daily).any():
            return None
        known = ~np.isnan(fitted.age)
        age = np.where(known, fitted.age, np.fmax(self.now.usage - self.history.first_usage, 0.0))
        parts = Parts(age[units], known[units], daily, self.history.fleet[units])
        rivals = fitted.rivals.expect(parts, days)
        blend = fitted.weights.blend(rivals)
        undrifted = self._clumping[key] * (blend.chance + blend.doubt)
        count = Count(blend.mean, undrifted + self._drift[key] * blend.mean**2)
        return Prediction(count, undrifted, self._rule(key, units, days), rivals)

    def risks(self, predictions: dict[Key, Prediction]) -> dict[Key, Floats]:
        """For what `predict` gave, each unit's chance of a failure."""
        found = {
            key: self._fitted[key].weights.risks(said.rivals)
            for key, said in predictions.items()
            if said.rivals
        }
        if found and WHOLE not in found:
            found[WHOLE] = 1 - np.prod([1 - risk for risk in found.values()], axis=0)
        return found

    def ages(self, key: Key) -> Floats:
        if key == WHOLE:
            return np.where(self.history.since_new, self.now.usage, np.nan)
        return self._fitted[key].age

    def _rule(self, key: Key, units: Flags, days: float) -> float | None:
        if not (self._failures[key] and self._exposure):
            return None
        return float(self.now.daily[units].sum()) * days * self._failures[key] / self._exposure

    def _evidence(self, subject: Subject, rate: GammaRate, before: "Forecaster | None") -> Evidence:
        history, key = self.history, key_of(subject)
        cut = spells.cut(history, subject, Findings(history.type_id))
        earlier = before or self
        replaced = history.events.replaced[subject.rows[history.events.failure[subject.rows]]]
        return Evidence(
            rate=rate,
            recent_failures=max(self._failures[key] - earlier._failures.get(key, 0), 0),
            recent_exposure=self._exposure - earlier._exposure,
            lives=cut.life_data() if cut.age_known.any() else None,
            fleet=history.fleet[cut.owner[cut.age_known]],
            fleets=len(history.fleet_ids),
            renewed=subject.node is not None and 2 * int(replaced.sum()) >= len(replaced),
        )


def learn(history: History, nodes: Sequence[Node], now: Present) -> tuple[Forecaster, list[Tried]]:
    """Walk from past dates up to the present, each step knowing only the steps before it."""
    records: dict[Key, _Record] = defaultdict(_Record)
    subjects = {key_of(each): each for each in (*subjects_of(history, nodes), whole_of(history))}
    tried, before = [], None
    days, dates = _past_dates(history)
    for days_ago in dates:
        then, stood = rewind(history, now, days_ago)
        before = Forecaster(then, nodes, stood, records, before)
        since, until = then.until, then.until + days * DAY
        units = stood.active & watched_through(history, since, until)
        for key, said in before.predict(units, days).items():
            observed = int(failures_between(history, subjects[key].rows, since, until)[units].sum())
            tried.append(Tried(key, days_ago, days, said, observed))
            records[key].misses.append(Miss(said.count.mean, said.undrifted, observed))
            if said.rivals:
                records[key].trials.append(Trial(said.rivals, observed))
    return Forecaster(history, nodes, now, records, before), tried


def _past_dates(history: History) -> tuple[int, list[int]]:
    """The length of a trial, and how many days ago each began, oldest first."""
    watched = ~np.isnan(history.start)
    if not watched.any():
        return HORIZONS[0], []
    began = float((history.until - history.start)[watched].max()) / DAY
    ended = max(round(float((history.until - history.end)[watched].min()) / DAY) - 1, 0)
    span = began - ended
    days = max((h for h in HORIZONS if span >= _FEWEST_STRETCHES * h), default=HORIZONS[0])
    # The first forecast needs half a trial's length of records.
    count = min(int(span / days - 0.5), MOST_TRIALS)
    return days, [ended + days * back for back in range(count, 0, -1)]


def _rate(failures: int, exposure: float, sheet: float | None) -> GammaRate | None:
    if sheet:
        prior = GammaRate.from_sheet(sheet)
        if not data_sheets.contradicted(prior, failures, exposure):
            return prior.after(failures, exposure)
    return GammaRate(failures, exposure) if failures and exposure else None


def _clumping(history: History, subjects: dict[Key, Subject]) -> dict[Key, float]:
    """From the counts of the last months."""
    edges = np.arange(_MONTHS + 1) * _MONTH * DAY
    watched = ~np.isnan(history.first_usage)
    oldest, latest = ((history.until - at)[watched, None] for at in (history.start, history.end))
    exposure = np.diff(np.clip(edges, latest, oldest), axis=1).sum(axis=0)
    ago = history.until[history.owner] - history.events.at
    recent = history.counted & (ago >= 0) & (ago <= edges[-1])
    month = np.minimum(ago / edges[1], _MONTHS - 1).astype(np.intp)
    found = {}
    for key, subject in subjects.items():
        counts = np.bincount(month[subject.rows[recent[subject.rows]]], minlength=_MONTHS)
        found[key] = weighing.clumping(counts.astype(np.float64), exposure)
    return found
