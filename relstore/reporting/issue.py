"""Issues a report: renders its files, records them in the store, and writes them out."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from relstore import language
from relstore.errors import RelstoreError
from relstore.etl.analysis.run import Tell, quietly
from relstore.periods import Period
from relstore.progress import advance
from relstore.reporting import definition, files, page, printing, request, workbook
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition
from relstore.reporting.formatting import Formatter
from relstore.store import issued
from relstore.store.database import Store
from relstore.store.runs.results import read_run


@dataclass(frozen=True)
class Written:
    id: int  # in `v_reports`
    files: list[Path]
    problem: str | None  # why a format is missing, and the mend


@dataclass(frozen=True)
class Choices:
    """What a command may ask for in place of the definition's own."""

    language: str | None = None
    formats: list[str] | None = None
    equipment: str | None = None

    def applied(self, wanted: Definition) -> Definition:
        if self.language is not None and self.language not in language.LOCALES:
            spoken = " or ".join(language.LOCALES)
            raise RelstoreError(f"--lang {self.language!r} is not known. Choose {spoken}.")
        for name in self.formats or ():
            if name not in definition.FORMATS:
                known = ", ".join(definition.FORMATS)
                raise RelstoreError(f"--format {name!r} is not known. Choose from: {known}.")
        if self.equipment is not None and wanted.subject != "unit":
            raise RelstoreError(
                "--equipment is for a report on one unit: relstore report equipment --equipment TAG"
            )
        return wanted.model_copy(update={key: x for key, x in vars(self).items() if x})


AS_DEFINED = Choices()


def write_report(
    store: Store,
    name: str,
    out: Path,
    *,
    as_of: date | None = None,
    period: Period | None = None,
    choices: Choices = AS_DEFINED,
    definitions: Path | None = None,
    scheduled: bool = False,
    tell: Tell = quietly,
) -> Written:
    """Write a report into `out`, analysing first if needed."""
    folder = definition.user_folder(store, definitions)
    wanted = choices.applied(definition.find(name, folder))
    files.check_folder(out)
    issue = request.prepare(store, name, wanted, period, as_of, tell)
    contents, problem = _render(store, issue, wanted, folder, out)
    report_id = issued.record(store, issue, contents, scheduled=scheduled)
    paths = files.write_all(out, contents)
    issued.mark_written(store, report_id)
    return Written(report_id, paths, problem)


def write_again(
    store: Store,
    report_id: int,
    out: Path,
    *,
    choices: Choices = AS_DEFINED,
    definitions: Path | None = None,
) -> Written:
    """Render an issued report from its run, whatever has been logged since."""
    issue = next((each for each in issued.read_issued(store) if each.id == report_id), None)
    if issue is None:
        raise RelstoreError(f"No report {report_id} was issued. To list them: relstore reports")
    wanted = choices.applied(Definition.model_validate_json(issue.definition))
    files.check_folder(out)
    folder = definition.user_folder(store, definitions)
    issue = replace(issue, language=wanted.language)
    contents, problem = _render(store, issue, wanted, folder, out)
    return Written(report_id, files.write_all(out, contents), problem)


def _render(
    store: Store, issue: issued.Issue, wanted: Definition, folder: Path, out: Path
) -> tuple[dict[str, bytes], str | None]:
    """The files by name, and why the PDF is missing if it is."""
    limits = wanted.limits
    advance(f"Writing the report {issue.name}")
    with language.speaking(issue.language):
        run = read_run(store, issue.run_id, examples=limits.examples, at_risk=limits.units)
        period = Period.parse(issue.period) if issue.period else None
        context = Context(run, limits, Formatter(), store.simulated, store, period, issue.equipment)
        stem = _stem(issue, run.as_of)
        title, listed = language.tr(wanted.title), "xlsx" in wanted.formats
        book = workbook.meanwhile(title, wanted.sections, context) if listed else nullcontext()
        with book as finish:
            contents, problem = _pages(wanted, context, folder / "templates", out / stem)
            if finish:
                advance("Writing the workbook")
                contents[f"{stem}.xlsx"] = finish()
    return contents, problem


def _pages(
    wanted: Definition, context: Context, templates: Path, stem: Path
) -> tuple[dict[str, bytes], str | None]:
    html, pdf, contents = f"{stem.name}.html", f"{stem.name}.pdf", {}
    if "pdf" not in wanted.formats:
        if "html" in wanted.formats:
            contents[html] = page.render(wanted, context, templates).encode()
        return contents, None
    made = printing.printed(wanted, context, templates)
    if "html" in wanted.formats or made.problem:
        contents[html] = made.html.encode()
    if made.pdf is not None:
        contents[pdf] = made.pdf
    if made.problem and (old := stem.with_name(pdf)).exists():
        return contents, f"{made.problem}\n{old} is from an earlier report, and may be out of date."
    return contents, made.problem


def _stem(issue: issued.Issue, as_of: date) -> str:
    tag = issue.equipment and files.in_file_name(issue.equipment)
    spoken = None if issue.language == "en" else issue.language
    return "-".join(filter(None, (issue.name, tag, issue.period or as_of.isoformat(), spoken)))
