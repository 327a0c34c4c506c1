"""What the home page and a unit's page share in showing the current run."""

from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from relstore.language import tr
from relstore.reporting.labels import DUE_REASONS
from relstore.reporting.tables import sentence
from relstore.store.browse.outlook import Job
from relstore.store.browse.overtaken import Overtaken
from relstore.web import site


@dataclass(frozen=True)
class ShownJob:
    job: Job
    why: str
    detail: str
    late: bool
    overtaken: bool


def today() -> date:
    return datetime.now(ZoneInfo(site.store().timezone)).date()


def shown_job(job: Job, since: Overtaken) -> ShownJob:
    return ShownJob(
        job,
        tr(DUE_REASONS[job.reason]),
        sentence(job.detail),
        late=job.due_on is not None and job.due_on <= today(),
        overtaken=job.subsystem_id in since.subsystems,
    )
