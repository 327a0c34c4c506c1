"""Progress on standard error, which a short job never shows."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from relstore.cli.common import say

# Seconds. The wait between plain lines doubles, so that a log gets only a few.
_BEFORE_A_BAR, _BEFORE_A_LINE, _REDRAW = 2.0, 10.0, 0.2

Stage = tuple[str, int, int]  # what, done, total; a total of 0 is unknown


@contextmanager
def shown_progress() -> Iterator[Callable[[str, int, int], None]]:
    stage: Stage = ("Reading", 0, 0)

    def report(what: str, done: int, total: int) -> None:
        nonlocal stage
        stage = what, done, total

    over = threading.Event()
    show = _bar if sys.stderr.isatty() else _lines
    thread = threading.Thread(target=show, args=(lambda: stage, over), daemon=True)
    thread.start()
    try:
        yield report
    finally:
        over.set()
        thread.join()


def _lines(stage: Callable[[], Stage], over: threading.Event) -> None:
    start, pause = time.monotonic(), _BEFORE_A_LINE
    while not over.wait(pause):
        what, done, total = stage()
        share = f", {done / total:.0%}" if total else ""
        say(f"{what}{share} ({time.monotonic() - start:.0f} s so far)")
        pause *= 2


def _bar(stage: Callable[[], Stage], over: threading.Event) -> None:
    if over.wait(_BEFORE_A_BAR):
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        shown, task = "", bar.add_task("", visible=False)
        while not over.is_set():
            what, done, total = stage()
            if what != shown:
                bar.remove_task(task)
                shown, task = what, bar.add_task(what, total=None)
            bar.update(task, completed=done, total=total or None)
            over.wait(_REDRAW)
