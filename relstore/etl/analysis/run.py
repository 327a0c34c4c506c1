"""An analysis run: every result from the records up to the end of one day."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from functools import cached_property, partial
from zoneinfo import ZoneInfo

from relstore import __version__, workers
from relstore.errors import RelstoreError
from relstore.etl.analysis.histories import observation
from relstore.etl.analysis.one_type import Job, Outcome, analyze_type
from relstore.etl.analysis.plans.spares import kit
from relstore.etl.analysis.plans.spares_share import Kit, share_of_kit, stored_kit
from relstore.etl.analysis.scope import WHOLE, Scope, line_types
from relstore.etl.analysis.settings import Settings
from relstore.life.selection import FEWEST_FAILURES_FOR_A_SHAPE
from relstore.progress import advance
from relstore.store.database import Store
from relstore.store.outline import Group, read_groups
from relstore.store.records import Records, Unit, read_records
from relstore.store.runs.keeping import Packed, Row, latest_run, pack, save_run
from relstore.store.tables.stock import SparesLine, SparesPlan

Tell = Callable[[str], None]

_DEFAULTS = Settings()
_EARLIEST = date(1900, 1, 1)
# Work is reckoned in events. Starting the workers costs about as much as the least that is shared.
_EVENTS_LIKE_A_SUBSYSTEM, _WORTH_SHARING = 2_000, 100_000


def quietly(_: str) -> None:
    return None


def today_in(
    store: Store, groups: Iterable[Group], pick: Callable[[Iterable[date]], date] = max
) -> date:
    """Today's date where it is latest, among the zones of the store and its fleets."""
    zones = {ZoneInfo(store.timezone), *(group.zone for group in groups)}
    return pick(datetime.now(zone).date() for zone in zones)


def analyze(
    store: Store,
    as_of: date | None = None,
    settings: Settings = _DEFAULTS,
    tell: Tell = quietly,
    scope: Scope = WHOLE,
    *,
    chosen: bool = True,
    for_period: bool = False,
    make_current: bool = False,
) -> int:
    """Analyse as of a day, by default today, and return the id of the stored run."""
    started = datetime.now(UTC)
    today = today_in(store, read_groups(store))
    day = as_of or today
    if not _EARLIEST <= day <= today:
        fault = "is in the future" if day > today else "is before 1900"
        raise RelstoreError(f"The as-of date {day} {fault}. Give a day up to {today}.")
    analysis = _Analysis(read_records(store), day, settings)
    whole = None if scope == WHOLE else stored_kit(store, day, settings.goal)
    shares = analysis.shares(scope, line_types(read_groups(store), scope), whole)
    run = {
        "as_of": day,
        "as_of_chosen": chosen and as_of is not None,
        "confidence": settings.confidence,
        "settings": settings.stored(for_period),
        "scope": scope.stored,
        "version": __version__,
        "started_at": started,
        "finished_at": datetime.now(UTC),
        "last_write_id": analysis.records.last_write_id,
    }
    run_id = save_run(store, run, shares, make_current)
    shown = latest_run(store)
    if scope == WHOLE and not for_period and shown and shown.as_of > day:
        tell(
            f"The views still show the run as of {shown.as_of}, because its date is later. "
            f"To show this day instead: relstore analyze --as-of {day} --make-current"
        )
    return run_id


def try_kit(store: Store, as_of: date, settings: Settings) -> Kit:
    """The kit that a run would have stored."""
    analysis = _Analysis(read_records(store), as_of, settings)
    return analysis.kit_of(analysis.of_types(analysis.records.units))


def try_transfers(store: Store, as_of: date, settings: Settings, scope: Scope) -> list[Row]:
    """The lines' next transfers, as a run would have stored them."""
    analysis = _Analysis(read_records(store), as_of, settings)
    lines = line_types(read_groups(store), scope)
    units = [x for x in analysis.records.units if scope.holds(x) and x.type_name in lines]
    return [row for done in analysis.of_types(units, lines).values() for row in done.transfers]


@dataclass(frozen=True)
class _Analysis:
    records: Records
    as_of: date
    settings: Settings

    def shares(self, scope: Scope, lines: Collection[str], whole: Kit | None) -> list[Packed]:
        """The results of each type in scope, and last the kit, which `whole` may already hold."""
        everyone = self.records.units
        own = replace(self.settings, transfer=scope.transfer or self.settings.transfer)
        done = replace(self, settings=own).of_types(filter(scope.holds, everyone), lines, keep=True)
        left_out = {unit.type_id for unit in everyone if not scope.holds(unit)}
        used = {consumer.part_id for each in done.values() for consumer in each.consumers}
        plans: list[Row] = []
        parts: list[Row] = []
        if not left_out:
            plans, parts = self.kit_of(done)
        elif used:
            # The stock serves every unit, so a kit for some of them alone would be too small.
            rest = (unit for unit in everyone if unit.type_id in left_out)
            plans, parts = share_of_kit(*(whole or self.kit_of(done | self.of_types(rest))), used)
        last = pack({SparesPlan: plans, SparesLine: parts}, len(done), len(done) + 1)
        return [*(each.packed for each in done.values() if each.packed), last]

    def kit_of(self, done: dict[int, Outcome]) -> Kit:
        consumers = [each for type_id in sorted(done) for each in done[type_id].consumers]
        return kit(self.records, consumers, self.settings.goal)

    def of_types(
        self, units: Iterable[Unit], lines: Collection[str] = (), *, keep: bool = False
    ) -> dict[int, Outcome]:
        """By type. Unless its results are to be kept, a type gives only what plans need."""
        by_type: dict[int, list[Unit]] = defaultdict(list)
        for unit in sorted(units, key=lambda unit: unit.type_id):
            by_type[unit.type_id].append(unit)
        count, logs = len(by_type), self._logs

        def job(place: int, units: Sequence[Unit]) -> Job:
            records, own = self.records.of_type(units), {x.id: logs[x.id] for x in units}
            share = (place, count + 1) if keep else None
            return Job(records, own, self.as_of, self.settings, units[0].type_name in lines, share)

        jobs = [partial(job, *each) for each in enumerate(by_type.values())]
        done: dict[int, Outcome] = {}
        advance("Analysing", 0, count)
        with workers.shared(analyze_type, jobs, self._processes(by_type)) as outcomes:
            for type_id, outcome in zip(by_type, outcomes, strict=True):
                done[type_id] = outcome
                advance("Analysing", len(done), count)
        return done

    @cached_property
    def _logs(self) -> dict[int, observation.Log]:
        return observation.logs_of(self.records, self.as_of)

    def _processes(self, by_type: dict[int, list[Unit]]) -> int:
        """None, unless the types other than the largest are work enough to share."""
        subsystems, work = Counter(node.type_id for node in self.records.subsystems), []
        for type_id, units in by_type.items():
            events = len(self.records.events.rows_of(units))
            fitted = min(subsystems[type_id], events // FEWEST_FAILURES_FOR_A_SHAPE)
            work.append(events + fitted * _EVENTS_LIKE_A_SUBSYSTEM)
        allowed, to_share = workers.allowed(), sum(sorted(work)[:-1])
        return allowed if allowed > 1 and to_share >= _WORTH_SHARING else 0
