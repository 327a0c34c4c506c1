"""The home page, and the full lists behind its risks, work due and parts to order."""

from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from itertools import chain, zip_longest
from zoneinfo import ZoneInfo

from flask import Blueprint, render_template

from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.limits import Limits
from relstore.reporting.sections import spares
from relstore.reporting.sentences import on_work
from relstore.store.browse import outlook
from relstore.store.browse.overtaken import read_overtaken
from relstore.store.browse.unit_list import read_progress
from relstore.store.browse.unit_records import read_waiting
from relstore.store.runs.keeping import RunState, latest_run
from relstore.store.runs.results import RunResults
from relstore.web import advice, labels, site
from relstore.web.listing import paged
from relstore.web.site import needs

blueprint = Blueprint("home", __name__)
_FEW = 5


@dataclass(frozen=True)
class _Work:
    jobs: list[advice.ShownJob]
    late: int
    soon: int
    undated: int
    days: int = on_work.SOON_DAYS


@blueprint.get("/")
@needs("viewer")
def index() -> str:
    store = site.store()
    run = latest_run(store)
    waiting, count = read_waiting(store, _FEW)
    return render_template(
        "home/index.html",
        run=run,
        progress=read_progress(store),
        waiting=[(x, labels.moment(x.since, ZoneInfo(x.timezone))) for x in waiting],
        waiting_count=count,
        risks=_at_risk(run, 0, _FEW),
        work=run and _work(run),
        order=_order(run),
        few=_FEW,
    )


@blueprint.get("/risks")
@needs("viewer")
def risks() -> str:
    run = latest_run(site.store())
    page = paged(partial(_at_risk, run))
    return render_template("home/risks.html", run=run, page=page)


@blueprint.get("/due")
@needs("viewer")
def due() -> str:
    run = latest_run(site.store())

    def read(skip: int, most: int) -> list[advice.ShownJob]:
        if run is None:
            return []
        return _shown(run, outlook.read_jobs(site.store(), run.id, skip, most))

    return render_template("home/due.html", run=run, page=paged(read))


@blueprint.get("/order")
@needs("viewer")
def order() -> str:
    run = latest_run(site.store())
    wanted = _order(run)
    rows = list(wanted.table.rows) if wanted.table else []
    page = paged(lambda skip, most: rows[skip : skip + most])
    return render_template("home/order.html", run=run, order=wanted, page=page)


def _at_risk(run: RunState | None, skip: int, most: int) -> list[tuple[outlook.AtRisk, bool]]:
    """Each unit, and whether work on it has overtaken its figure."""
    if run is None:
        return []
    units = outlook.read_at_risk(site.store(), run.id, skip, most)
    since = read_overtaken(site.store(), run.id, [each.unit_id for each in units])
    return [(each, since[each.unit_id].work) for each in units]


def _shown(run: RunState, jobs: list[outlook.Job]) -> list[advice.ShownJob]:
    since = read_overtaken(site.store(), run.id, {job.unit_id for job in jobs})
    return [advice.shown_job(job, since[job.unit_id]) for job in jobs]


def _work(run: RunState) -> _Work:
    store = site.store()
    end = run.as_of + timedelta(days=on_work.SOON_DAYS)
    # Each reason takes its turn, so that a backlog of one kind hides no failed inspection.
    kinds = [outlook.read_jobs(store, run.id, 0, _FEW, reason=x) for x in outlook.REASONS]
    dated = [(job.due_on, job) for job in chain(*zip_longest(*kinds)) if job and job.due_on]
    # The sort keeps the turns among the jobs that are due soon; later ones follow by their days.
    first = sorted(dated, key=lambda pair: max(pair[0], end))[:_FEW]
    jobs = [job for _, job in sorted(first, key=lambda pair: pair[0])]
    late, soon, undated = (outlook.count_jobs(store, run.id, x) for x in (run.as_of, end, None))
    return _Work(_shown(run, jobs), late, soon - late, undated)


def _order(run: RunState | None) -> spares.Order:
    """The report's own section, uncut, so that its figures and cautions cannot differ."""
    if run is None:
        return spares.Order()
    kit, late = outlook.read_order(site.store(), run.id, run.as_of)
    results = RunResults(run.id, run.as_of, run.confidence, run.version, (), (), late, kit)
    limits = Limits(parts=len(verdicts.to_order(kit)) + 1 if kit else 1)
    return spares.build(Context(results, limits, Formatter(), site.store().simulated))
