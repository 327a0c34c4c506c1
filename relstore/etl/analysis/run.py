"""An analysis run: every result from the records up to the end of one day."""

import json
from collections import defaultdict
from collections.abc import Callable
from dataclasses import asdict
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from relstore import __version__
from relstore.errors import RelstoreError
from relstore.etl.analysis import forecasts, history, observation
from relstore.etl.analysis.checks import check_events
from relstore.etl.analysis.operations import add_operations
from relstore.etl.analysis.periods import add_periods
from relstore.etl.analysis.results import Results, add_type
from relstore.etl.analysis.spares import Goal, kit
from relstore.etl.analysis.spares_demand import Consumer, consumers
from relstore.etl.analysis.transfers import Transfer, add_transfers
from relstore.etl.analysis.upkeep import add_upkeep
from relstore.etl.findings import Findings
from relstore.life import DISTRIBUTIONS
from relstore.life.prior import SHEET_WEIGHT
from relstore.store.database import Store
from relstore.store.records import Records, Unit, read_records
from relstore.store.results import Finding
from relstore.store.runs import Row, RunState, latest_run, save_run
from relstore.store.stock_tables import SparesLine, SparesPlan

Tell = Callable[[str], None]

DEFAULT_CONFIDENCE = 0.9
DEFAULT_GOAL = Goal()
_EARLIEST = date(1900, 1, 1)


def _quietly(_: str) -> None:
    return None


def analyze(
    store: Store,
    as_of: date | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    tell: Tell = _quietly,
    goal: Goal = DEFAULT_GOAL,
) -> int:
    """Analyse as of a day, by default today, and return the id of the stored run."""
    started = datetime.now(UTC)
    records = read_records(store)
    zones = {ZoneInfo(store.timezone), *(unit.zone for unit in records.units)}
    today = max(started.astimezone(zone).date() for zone in zones)
    day = as_of or today
    if not _EARLIEST <= day <= today:
        fault = "is in the future" if day > today else "is before 1900"
        raise RelstoreError(f"The as-of date {day} {fault}. Give a day up to {today}.")
    results = _compute(records, day, confidence, goal)
    run = {
        "as_of": day,
        "as_of_chosen": as_of is not None,
        "confidence": confidence,
        "settings": json.dumps(
            {
                "distributions": list(DISTRIBUTIONS),
                "sheet_weight": SHEET_WEIGHT,
                "spares": asdict(goal),
            }
        ),
        "version": __version__,
        "started_at": started,
        "finished_at": datetime.now(UTC),
        "last_write_id": records.last_write_id,
    }
    run_id = save_run(store, run, results)
    shown = latest_run(store)
    if shown and shown.as_of > day:
        tell(f"The views still show the run as of {shown.as_of}, because its date is later.")
    return run_id


def current_run(store: Store, as_of: date | None = None, tell: Tell = _quietly) -> int:
    """The id of an up-to-date run, for `as_of` if given. Analyses first if there is none."""
    run = latest_run(store, as_of)
    if run is None:
        tell("Analysing the records first.")
        return analyze(store, as_of, tell=tell)
    if not run.records_changed and run.version == __version__:
        return run.id
    why = "The records have changed" if run.records_changed else "relstore has been upgraded"
    if as_of or run.as_of_chosen:
        tell(f"{why} since the last analysis. Analysing again, as of {run.as_of}.")
        return analyze(store, run.as_of, run.confidence, tell, goal_of(run))
    tell(f"{why} since the last analysis. Analysing again.")
    return analyze(store, None, run.confidence, tell, goal_of(run))


def goal_of(run: RunState) -> Goal:
    return Goal(**json.loads(run.settings).get("spares", {}))


def try_kit(store: Store, run: RunState, goal: Goal) -> tuple[list[Row], list[Row]]:
    """The plan and the lines that a run would have stored for another goal."""
    results = _compute(read_records(store), run.as_of, run.confidence, goal)
    return results[SparesPlan], results[SparesLine]


def _compute(records: Records, as_of: date, confidence: float, goal: Goal) -> Results:
    by_type: dict[int, list[Unit]] = defaultdict(list)
    for unit in records.units:
        by_type[unit.type_id].append(unit)
    logs = observation.logs_of(records, as_of)
    results: Results = defaultdict(list)
    of_parts: list[Consumer] = []
    for type_id, units in sorted(by_type.items()):
        findings = Findings(type_id)
        built = history.build(records, units, logs, as_of, findings)
        check_events(built, findings)
        nodes = [node for node in records.subsystems if node.type_id == type_id]
        studied = add_type(results, built, nodes, records.models.get(type_id), confidence, findings)
        outlook = forecasts.forecast(built, studied, as_of, confidence, findings)
        outlook.add_to(results)
        of_parts += consumers(built, nodes, outlook, records.draws)
        add_upkeep(results, records, built, studied, outlook.now)
        add_periods(results, records, built, nodes, as_of, confidence)
        if add_operations(results, records, built, confidence, findings) or built.unit == "h":
            add_transfers(results, records, built, studied, outlook.now, Transfer(), confidence)
        results[Finding] += findings.worst_first()
    results[SparesPlan], results[SparesLine] = kit(records, of_parts, goal)
    return results
