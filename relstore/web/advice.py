"""What the home page and a unit's page share in showing the current run."""

from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from relstore.language import mark, tr
from relstore.reporting.tables import sentence
from relstore.store.browse.outlook import Job
from relstore.store.browse.overtaken import Overtaken
from relstore.web import site

_REASONS = {
    "calendar": mark("Service, by the calendar"),
    "usage": mark("Service, by usage"),
    "overhaul": mark("Overhaul"),
    "replacement": mark("Replacement age"),
    "condition": mark("Condition"),
}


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
        tr(_REASONS[job.reason]),
        sentence(job.detail),
        late=job.due_on is not None and job.due_on <= today(),
        overtaken=job.subsystem_id in since.subsystems,
    )
