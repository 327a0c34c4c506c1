"""An analysis run: every result from the records up to the end of one day."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from relstore import __version__
from relstore.errors import RelstoreError
from relstore.etl.analysis import forecasts, history, observation
from relstore.etl.analysis.checks import check_events
from relstore.etl.analysis.months import add_months
from relstore.etl.analysis.operations import add_operations
from relstore.etl.analysis.periods import add_periods
from relstore.etl.analysis.results import Results, add_type
from relstore.etl.analysis.scope import WHOLE, Scope, line_types
from relstore.etl.analysis.settings import Settings
from relstore.etl.analysis.spares import kit
from relstore.etl.analysis.spares_demand import Consumer, consumers
from relstore.etl.analysis.spares_share import Kit, share_of_kit, stored_kit
from relstore.etl.analysis.transfers import add_transfers
from relstore.etl.analysis.upkeep import add_upkeep
from relstore.etl.findings import Findings
from relstore.store.database import Store
from relstore.store.outline import Group, read_groups
from relstore.store.records import Records, Unit, read_records
from relstore.store.results import Finding
from relstore.store.runs import latest_run, save_run
from relstore.store.stock_tables import SparesLine, SparesPlan

Tell = Callable[[str], None]
Progress = Callable[[str, int, int], None]  # a stage, and how much of how much is done

_DEFAULTS = Settings()
_EARLIEST = date(1900, 1, 1)


def quietly(_: str) -> None:
    return None


def _unseen(_stage: str, _done: int, _total: int) -> None:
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
    progress: Progress = _unseen,
) -> int:
    """Analyse as of a day, by default today, and return the id of the stored run."""
    started = datetime.now(UTC)
    records, groups = read_records(store), read_groups(store)
    today = today_in(store, groups)
    day = as_of or today
    if not _EARLIEST <= day <= today:
        fault = "is in the future" if day > today else "is before 1900"
        raise RelstoreError(f"The as-of date {day} {fault}. Give a day up to {today}.")
    whole = None if scope == WHOLE else stored_kit(store, day, settings.goal)
    results = _compute(records, day, settings, scope, line_types(groups, scope), whole, progress)
    progress("Storing the results", 0, 0)
    run = {
        "as_of": day,
        "as_of_chosen": chosen and as_of is not None,
        "confidence": settings.confidence,
        "settings": settings.stored(for_period),
        "scope": scope.stored,
        "version": __version__,
        "started_at": started,
        "finished_at": datetime.now(UTC),
        "last_write_id": records.last_write_id,
    }
    run_id = save_run(store, run, results)
    shown = latest_run(store)
    if scope == WHOLE and not for_period and shown and shown.as_of > day:
        tell(f"The views still show the run as of {shown.as_of}, because its date is later.")
    return run_id


def try_out(store: Store, as_of: date, settings: Settings, scope: Scope = WHOLE) -> Results:
    """What a run would have stored."""
    lines = line_types(read_groups(store), scope)
    return _compute(read_records(store), as_of, settings, scope, lines)


def _compute(
    records: Records,
    as_of: date,
    settings: Settings,
    scope: Scope,
    lines: Collection[str],
    whole: Kit | None = None,
    progress: Progress = _unseen,
) -> Results:
    settings = replace(settings, transfer=scope.transfer or settings.transfer)
    logs = observation.logs_of(records, as_of)
    inside = [unit for unit in records.units if scope.holds(unit)]
    results, in_scope = _of_units(records, inside, logs, as_of, settings, lines, progress)
    if len(inside) == len(records.units):
        results[SparesPlan], results[SparesLine] = kit(records, in_scope, settings.goal)
    elif in_scope:
        # The stock serves every unit, so a kit for some of them alone would be too small.
        if whole is None:
            _, of_all = _of_units(records, records.units, logs, as_of, settings, ())
            whole = kit(records, of_all, settings.goal)
        used = {consumer.part_id for consumer in in_scope}
        results[SparesPlan], results[SparesLine] = share_of_kit(*whole, used)
    return results


def _of_units(
    records: Records,
    chosen: Iterable[Unit],
    logs: dict[int, observation.Log],
    as_of: date,
    settings: Settings,
    lines: Collection[str],
    progress: Progress = _unseen,
) -> tuple[Results, list[Consumer]]:
    by_type: dict[int, list[Unit]] = defaultdict(list)
    for unit in chosen:
        by_type[unit.type_id].append(unit)
    confidence, transfer = settings.confidence, settings.transfer
    results: Results = defaultdict(list)
    of_parts: list[Consumer] = []
    cover = {spare.id: settings.goal.cover(spare) for spare in records.spares}
    for done, (type_id, units) in enumerate(sorted(by_type.items())):
        progress("Analysing", done, len(by_type))
        findings = Findings(type_id)
        built = history.build(records, units, logs, as_of, findings)
        check_events(built, findings)
        nodes = [node for node in records.subsystems if node.type_id == type_id]
        studied = add_type(results, built, nodes, records.models.get(type_id), confidence, findings)
        outlook = forecasts.forecast(built, studied, as_of, confidence, findings)
        outlook.add_to(results)
        of_parts += consumers(built, nodes, outlook, records.draws, cover)
        add_upkeep(results, records, built, studied, outlook.now)
        add_periods(results, records, built, nodes, as_of, confidence)
        add_months(results, built, as_of)
        add_operations(results, records, built, confidence, findings)
        if units[0].type_name in lines:
            add_transfers(
                results, records, built, studied, outlook.now, transfer, confidence, findings
            )
        results[Finding] += findings.worst_first()
    return results, of_parts
