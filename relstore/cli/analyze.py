"""`relstore analyze`"""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.answers.values import as_of_day, confidence_level
from relstore.cli.common import AsJson, AsOf, Confidence, Db, print_json, print_table, say
from relstore.cli.spares_options import Budget, ReviewDays, Target, checked
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from relstore.etl.analysis.transfers import Transfer
    from relstore.store.run_results import RunResults, Subject


def analyze(
    as_of: AsOf = None,
    confidence: Confidence = 0.9,
    target: Target = None,
    budget: Budget = None,
    review_days: ReviewDays = None,
    transfer_hours: Annotated[
        float | None,
        typer.Option(metavar="H", help="The length of a bunkering transfer. Default: as usual."),
    ] = None,
    transfer_limit: Annotated[
        float | None,
        typer.Option(metavar="P", help="The least chance of finishing it that will do, as 0.95."),
    ] = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Fit life models, and store every indicator and finding.

    Example: relstore analyze --as-of 2024-12-31
    """
    from relstore.answers.analyze import cautions, summary
    from relstore.cli.progress import shown_progress
    from relstore.etl.analysis import run
    from relstore.etl.analysis.settings import Settings
    from relstore.etl.analysis.spares import Goal
    from relstore.store.database import Store
    from relstore.store.run_results import read_run

    day, level = as_of_day(as_of), confidence_level(confidence)
    goal = Goal().but(*checked(target, budget, review_days))
    settings = Settings(level, goal, _transfer(transfer_hours, transfer_limit))
    with Store(db) as store:
        said: list[str] = []
        with shown_progress() as progress:
            run_id = run.analyze(store, day, settings, said.append, progress=progress)
        for line in said:
            say(line)
        results = read_run(store, run_id, examples=0, at_risk=0)
        simulated = store.simulated
    if as_json:
        print_json(summary(results))
    else:
        print(f"Analysed {'simulated ' * simulated}records up to the end of {results.as_of}.")
        _print_types(results)
    if not results.types:
        say("The store has no equipment yet. Load some: relstore import FILE --kind equipment")
    for warning in cautions(results):
        say(f"Warning: {warning}")
    if results.findings:
        say('To see every warning and assumption: relstore sql "select * from v_findings"')


def _transfer(hours: float | None, limit: float | None) -> "Transfer":
    from relstore.etl.analysis.transfers import Transfer

    if hours is not None and not 0 < hours < math.inf:
        raise RelstoreError(f"--transfer-hours {hours:g} is no length. Give hours above 0, as 4.")
    if limit is not None and 50 <= limit < 100:
        limit = round(limit / 100, 12)
    if limit is not None and not 0 < limit < 1:
        raise RelstoreError(f"--transfer-limit {limit:g} is no chance. Give one below 1, as 0.95.")
    return Transfer(hours) if limit is None else Transfer(hours, limit)


def _print_types(results: "RunResults") -> None:
    bounds = f"{results.confidence * 100:g}% bounds"
    headings = ("subsystem", "model", "failures", "MTBF", bounds, "MTTF", "MTTR", "availability")
    for kind in results.types:
        parts = sorted(kind.parts, key=lambda part: -part.counts.failures)
        rows = [("(whole)", *_cells(kind.whole)), *((part.name, *_cells(part)) for part in parts)]
        print()
        print_table((kind.name, *headings[1:]), rows, text_columns=2)


def _cells(subject: "Subject") -> Iterator[str]:
    from relstore.reporting.formatting import Formatter

    write, counts, missing = Formatter(), subject.counts, "-"
    yield "data sheet" if subject.basis == "data_sheet" else subject.model or missing
    yield write.count(counts.failures)
    if counts.mtbf:
        mtbf = write.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit)
        yield from (mtbf.value, mtbf.bounds or missing)
    elif counts.mtbf_lower:
        yield from (missing, f"{write.at_least(counts.mtbf_lower, counts.unit)} or more")
    else:
        yield from (missing, missing)
    if subject.mttf:
        yield write.estimate(
            subject.mttf, subject.mttf_lower, subject.mttf_upper, counts.unit
        ).value
    else:
        yield missing
    yield missing if counts.mttr_hours is None else write.rough(counts.mttr_hours, "h")
    if counts.availability is None:
        yield missing
    else:
        limit = counts.unknown_downtimes > 0
        yield "at most " * limit + write.availability(counts.availability, upper_limit=limit)
