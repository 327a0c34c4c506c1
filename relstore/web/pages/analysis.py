"""Running the analysis and issuing a report, in the background."""

import hashlib
from datetime import date
from zoneinfo import ZoneInfo

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from relstore import language
from relstore.errors import RelstoreError
from relstore.etl.analysis.run import today_in
from relstore.language import tr
from relstore.periods import Period
from relstore.reporting import definition
from relstore.reporting.formatting import Formatter
from relstore.store import background, outline
from relstore.store.background import Task
from relstore.store.runs.keeping import latest_run
from relstore.web import site, worker
from relstore.web.forms import Form
from relstore.web.labels import moment
from relstore.web.site import needs

blueprint = Blueprint("analysis", __name__)
_EARLIEST = date(1900, 1, 1)


@blueprint.route("/analysis", methods=["GET", "POST"])
@needs("engineer")
def index() -> ResponseReturnValue:
    store = site.store()
    run, reports = latest_run(store), _reports()
    unit = request.args.get("unit", "")
    defaults = {"language": language.current(), "equipment": unit}
    defaults["report"] = "equipment" if unit else "fleet"
    form, asked = Form.of_request(**defaults), "report" in request.form
    if form.posted:
        task = _report(form, reports) if asked else _analysis(form, run.as_of if run else None)
        if not form.errors and _start(form, task):
            return redirect(url_for(".index"), 303)
    other, jobs = Form(defaults, False, form.token), background.recent(store)
    page = render_template(
        "analysis/index.html",
        analysis=other if asked else form,
        report=form if asked else other,
        run=run,
        reports=reports,
        jobs=jobs,
        # A form that was turned away stays, with what was typed.
        waiting=bool(jobs) and jobs[0].alive and not form.errors,
        started=lambda job: moment(job.started_at.astimezone(ZoneInfo(store.timezone))),
    )
    return page, form.status


def _start(form: Form, task: Task) -> bool:
    store = site.store()
    digest = hashlib.sha256(repr((form.token, task)).encode()).hexdigest()
    if job_id := background.add(store, task, digest, site.who()):
        worker.launch(store, job_id, site.settings().definitions)
        flash(tr("Started. You may leave this page."))
    elif (jobs := background.recent(store, 1))[0].alive and jobs[0].digest != digest:
        form.errors[""] = tr("Another job is running. Try again when it has finished.")
    return not form.errors


def _reports() -> dict[str, definition.Definition | RelstoreError]:
    found: dict[str, definition.Definition | RelstoreError] = {}
    folder = definition.user_folder(site.store(), site.settings().definitions)
    for name, path in definition.paths(folder).items():
        try:
            found[name] = definition.read(path)
        except RelstoreError as error:
            found[name] = error
    return found


def _today() -> date:
    return today_in(site.store(), outline.read_groups(site.store()))


def _analysis(form: Form, shown: date | None) -> Task:
    if not form["as_of"]:
        return Task()
    try:
        day = date.fromisoformat(form["as_of"])
    except ValueError:
        day = date.min
    if not _EARLIEST <= day <= _today():
        form.errors["as_of"] = tr("Give a day up to today, or leave it blank.")
    elif shown and day < shown:
        form.errors["as_of"] = tr(
            "The pages show the latest analysis, which is as of {day}. "
            "To look further back, issue a report for a period.",
            day=Formatter().day(shown),
        )
    return Task(as_of=day)


def _report(form: Form, reports: dict[str, definition.Definition | RelstoreError]) -> Task:
    wanted, tag, period = reports.get(form["report"]), None, None
    if not isinstance(wanted, definition.Definition):
        form.errors["report"] = str(wanted or tr("Choose one from the list."))
    elif wanted.subject == "unit":
        tag = outline.stored_tag(site.store(), form["equipment"] or wanted.equipment or "")
        if tag is None:
            form.errors["equipment"] = tr("This report is about one unit. Give an existing tag.")
    elif form["equipment"]:
        form.errors["equipment"] = tr("This report is not about one unit. Leave this blank.")
    if form["language"] not in language.LOCALES:
        form.errors["language"] = tr("Choose one from the list.")
    try:
        period = Period.parse(form["period"]) if form["period"] else None
    except RelstoreError:
        form.errors["period"] = tr("Write the period as 2025, 2025-Q2, 2025-04 or 2025-W14.")
    if period and period.first > _today():
        form.errors["period"] = tr("This period has not begun.")
    return Task(None, form["report"], period.name if period else None, form["language"], tag)
