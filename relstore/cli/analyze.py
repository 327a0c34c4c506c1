"""`relstore analyze`"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.answers.values import as_of_day, confidence_level
from relstore.cli.options import (
    AsJson,
    AsOf,
    Budget,
    Confidence,
    Db,
    ReviewDays,
    Target,
    TransferHours,
    TransferLimit,
)
from relstore.cli.output import print_json, print_table, say, warn
from relstore.cli.progress import shown_progress

if TYPE_CHECKING:
    from relstore.store.runs.results import RunResults, Subject


def analyze(
    as_of: AsOf = None,
    make_current: Annotated[
        bool,
        typer.Option(
            "--make-current", help="Set the runs of later days aside, so that the views show this."
        ),
    ] = False,
    confidence: Confidence = 0.9,
    target: Target = None,
    budget: Budget = None,
    review_days: ReviewDays = None,
    transfer_hours: TransferHours = None,
    transfer_limit: TransferLimit = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Fit life models, and store every indicator and finding.

    Example: relstore analyze --as-of 2024-12-31
    """
    from relstore.answers.analyze import cautions, settings_of, summary
    from relstore.etl.analysis import run
    from relstore.store.database import Store
    from relstore.store.runs.results import read_run

    day = as_of_day(as_of)
    settings = settings_of(
        confidence_level(confidence),
        target=target,
        budget=budget,
        review_days=review_days,
        transfer_hours=transfer_hours,
        transfer_limit=transfer_limit,
    )
    with shown_progress("Reading the records"), Store(db) as store:
        run_id = run.analyze(store, day, settings, say, make_current=make_current)
        results = read_run(store, run_id, examples=0, at_risk=0)
        simulated = store.simulated
    if as_json:
        print_json(summary(results))
    else:
        print(f"Analysed {'simulated ' * simulated}records up to the end of {results.as_of}.")
        _print_types(results)
    if not results.types:
        say("The store has no equipment yet. Load some: relstore import FILE --kind equipment")
    warn(cautions(results))
    if results.findings:
        say('To see every warning and assumption: relstore sql "select * from v_findings"')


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
