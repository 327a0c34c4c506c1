"""The analysis of one equipment type. Types do not depend on each other, so each is one job."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from relstore.etl.analysis.counting.months import add_months
from relstore.etl.analysis.counting.operations import add_operations
from relstore.etl.analysis.counting.periods import add_periods
from relstore.etl.analysis.forecasting import forecasts
from relstore.etl.analysis.histories import history
from relstore.etl.analysis.histories.checks import check_events
from relstore.etl.analysis.histories.observation import Log
from relstore.etl.analysis.lines.transfers import add_transfers
from relstore.etl.analysis.plans.spares_demand import Consumer, consumers
from relstore.etl.analysis.plans.upkeep import add_upkeep
from relstore.etl.analysis.results import Results, add_type
from relstore.etl.analysis.settings import Settings
from relstore.etl.findings import Findings
from relstore.store.records import Records
from relstore.store.runs.keeping import Packed, Row, pack
from relstore.store.tables.results import Finding
from relstore.store.tables.transfers import TransferResult


@dataclass(frozen=True)
class Job:
    records: Records  # of units of one type
    logs: dict[int, Log]
    as_of: date
    settings: Settings
    is_line: bool
    share: tuple[int, int] | None  # which of how many shares of a run; None if nothing is stored


@dataclass(frozen=True)
class Outcome:
    consumers: Sequence[Consumer]
    transfers: Sequence[Row]
    packed: Packed | None


def analyze_type(job: Job) -> Outcome:
    records, as_of, confidence = job.records, job.as_of, job.settings.confidence
    type_id, nodes = records.units[0].type_id, records.subsystems
    results: Results = defaultdict(list)
    findings = Findings(type_id)
    built = history.build(records, records.units, job.logs, as_of, findings)
    check_events(built, findings)
    studied = add_type(results, built, nodes, records.models.get(type_id), confidence, findings)
    outlook = forecasts.forecast(built, studied, as_of, confidence, findings)
    cover = {spare.id: job.settings.goal.cover(spare) for spare in records.spares}
    of_parts = list(consumers(built, nodes, outlook, records.draws, cover))
    if job.share:
        outlook.add_to(results)
        add_upkeep(results, records, built, studied, outlook.now)
        add_periods(results, records, built, nodes, as_of, confidence)
        add_months(results, built, as_of)
        add_operations(results, records, built, confidence, findings)
    if job.is_line:
        transfer = job.settings.transfer
        add_transfers(results, records, built, studied, outlook.now, transfer, confidence, findings)
    results[Finding] += findings.worst_first()
    return Outcome(of_parts, results[TransferResult], job.share and pack(results, *job.share))
