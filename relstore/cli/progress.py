"""A progress bar on standard error, if that is a terminal and the work lasts."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from relstore.progress import Gauge, watched

_WAIT_S, _REDRAW_S = 2.0, 0.2


@contextmanager
def shown_progress(stage: str, *, quiet: bool = False) -> Iterator[None]:
    """Messages appear above the bar. Standard output must wait until it is gone."""
    if quiet or not sys.stderr.isatty():
        yield
        return
    over = threading.Event()
    with watched(stage) as gauge:
        thread = threading.Thread(target=_draw, args=(gauge, over), daemon=True)
        thread.start()
        try:
            yield
        finally:
            over.set()
            thread.join()


def _draw(gauge: Gauge, over: threading.Event) -> None:
    if over.wait(_WAIT_S):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    label = TextColumn("{task.description}", markup=False)
    bar = Progress(
        *(label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()),
        console=Console(stderr=True, soft_wrap=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    # A terminal that has gone is no reason to disturb the work.
    with suppress(OSError), bar:
        shown, task = "", bar.add_task("", visible=False)
        while not over.is_set():
            stage, done, total = gauge.reading
            if stage != shown:
                bar.remove_task(task)
                shown, task = stage, bar.add_task(stage, total=None)
            bar.update(task, completed=done, total=total or None, refresh=True)
            over.wait(_REDRAW_S)
