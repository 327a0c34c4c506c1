"""The list of units, a page for each, and their QR labels."""

import ipaddress
from dataclasses import dataclass, replace
from functools import partial
from urllib.parse import urlsplit

import segno
from flask import Blueprint, abort, render_template, request, url_for
from markupsafe import Markup

from relstore.language import tr
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_lines
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell
from relstore.store.browse import outlook, unit_list, unit_records
from relstore.store.browse.overtaken import Overtaken, read_overtaken
from relstore.store.browse.unit_list import Unit, Wanted
from relstore.store.runs.keeping import latest_run
from relstore.store.runs.transfers import LineType
from relstore.store.vocabulary import CALENDAR_UNIT
from relstore.web import advice, site
from relstore.web.forms import Form
from relstore.web.listing import argument, paged
from relstore.web.site import needs

blueprint = Blueprint("units", __name__)
_MOST_WAITING = 20
_LABELS_A_PAGE = 48  # four sheets of A4


@dataclass(frozen=True)
class _Transfer:
    lead: str
    figures: list[tuple[str, Cell]]
    cautions: list[str]


@blueprint.get("/units")
@needs("viewer")
def index() -> str:
    store, wanted = site.store(), _wanted()
    types, fleets = unit_list.types_and_fleets(store)
    return render_template(
        "units/index.html",
        form=Form.of_request(**_filters()),
        filters=_filters(),
        types=types,
        fleets=fleets,
        count=unit_list.count_units(store, wanted),
        page=paged(partial(unit_list.find_units, store, wanted)),
    )


@blueprint.get("/unit")
@needs("viewer")
def show() -> str:
    store, unit, kind = site.store(), _unit(), argument("kind")
    if kind and kind not in unit_records.KINDS:
        abort(404)
    kinds = (kind,) if kind else unit_records.KINDS
    run = latest_run(store)
    waiting, count = unit_records.read_waiting(store, _MOST_WAITING, unit.id)
    since = read_overtaken(store, run.id, [unit.id])[unit.id] if run else Overtaken()
    line = outlook.read_line(store, run.id, unit.id) if run else None
    jobs = outlook.read_jobs(store, run.id, 0, None, unit_id=unit.id) if run else []
    return render_template(
        "units/show.html",
        unit=unit,
        run=run,
        metered=unit.unit != CALENDAR_UNIT,
        meter=unit_records.last_meter(store, unit.id),
        waiting=waiting,
        waiting_count=count,
        since=since,
        outlook=run and outlook.read_outlook(store, run.id, unit.id),
        jobs=[advice.shown_job(job, since) for job in jobs],
        transfer=line and _transfer(line, count),
        kind=kind,
        page=paged(partial(unit_records.read_history, store, unit.id, kinds), 20),
    )


@blueprint.get("/labels")
@needs("viewer")
def labels() -> str:
    one = "tag" in request.args
    wanted = Wanted(tag=_unit().tag) if one else replace(_wanted(), serving_on=advice.today())
    page = paged(partial(unit_list.find_units, site.store(), wanted), _LABELS_A_PAGE)
    root = (site.settings().public_url or request.url_root).rstrip("/")
    return render_template(
        "units/labels.html",
        page=page,
        count=unit_list.count_units(site.store(), wanted),
        codes=[_code(root, unit.tag) for unit in page.rows],
        root=root,
        unreachable=_is_loopback(urlsplit(root).hostname or ""),
    )


def _filters() -> dict[str, str]:
    return {name: text for name in ("q", "type", "fleet") if (text := argument(name))}


def _wanted() -> Wanted:
    return Wanted(words=argument("q"), type_name=argument("type"), fleet=argument("fleet"))


def _unit() -> Unit:
    tag = argument("tag")
    found = unit_list.find_units(site.store(), Wanted(tag=tag), 0, 1) if tag else []
    return found[0] if found else abort(404)


def _transfer(kind: LineType, open_repairs: int) -> _Transfer:
    show = Formatter()
    if not kind.transfers:
        return _Transfer(tr("The analysis did not count this line as in service."), [], [])
    line = replace(kind.transfers[0], open_repairs=open_repairs)
    figures = [(tr("Chance of finishing"), on_lines.chance(show, line))]
    if line.chance is not None:
        figures.append((tr("Longest run"), on_lines.longest(show, line)))
        figures.append((tr("Below the limit"), on_lines.until_below(show, line)))
    hints = [
        (tr("Replace first"), on_lines.replace_first(show, line)),
        (tr("Main risk"), on_lines.main_risk(show, line)),
    ]
    figures += [(label, cell) for label, cell in hints if not cell.missing]
    cautions = on_lines.cautions(show, [line], kind.elements) + on_lines.doubts(show, kind)
    return _Transfer(paragraph(on_lines.asked(show, line), on_lines.basis(line)), figures, cautions)


def _code(root: str, tag: str) -> Markup | None:
    """None for a tag too long for any QR code."""
    path = url_for("failure.new", unit=tag).removeprefix(request.script_root)
    try:
        code = segno.make_qr(root + path, error="m")
    except segno.DataOverflowError:
        return None
    # Only squares are drawn: none of the tag's text is in the SVG.
    return Markup(code.svg_inline(omitsize=True, light="#fff"))


def _is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
