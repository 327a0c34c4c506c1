"""Has a large workbook written by another process, while this one lays out the pages."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from relstore import language, workers
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.workbook.book import render
from relstore.store.database import Store
from relstore.store.runs.phrases import Translator

# In rows. The sheets have about so many for each, and the least takes a few seconds to write.
_OF_A_UNIT, _OF_A_SUBSYSTEM, _WORTH_A_PROCESS = 40, 170, 20_000


@dataclass(frozen=True)
class _Job:
    title: str
    sections: Sequence[str]
    language: str
    location: str
    context: Context


@contextmanager
def meanwhile(
    title: str, sections: Sequence[str], context: Context
) -> Iterator[Callable[[], bytes]]:
    """Gives a function that returns the finished workbook."""
    rows = sum(_OF_A_UNIT * len(x.units) + _OF_A_SUBSYSTEM * len(x.parts) for x in context.types)
    if context.equipment is not None or rows < _WORTH_A_PROCESS or workers.allowed() < 2:
        yield lambda: render(title, sections, context)
        return
    assert context.store
    # A fleet's sheets are read from the views, so what was read for its pages stays here.
    run = replace(context.run, types=(), findings=(), due=(), say=Translator())
    bare = Context(run, context.limits, Formatter(), context.simulated, None, context.period)
    job = _Job(title, sections, language.current(), context.store.location, bare)
    with workers.shared(_written, [lambda: job], 1) as done:
        yield lambda: next(done)


def _written(job: _Job) -> bytes:
    with Store(job.location, read_only=True) as store, language.speaking(job.language):
        return render(job.title, job.sections, replace(job.context, store=store))
