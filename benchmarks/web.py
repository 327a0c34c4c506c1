"""The speed of the web pages on a simulated fleet, on loopback: `make bench-web`.

Exits with 1 if a page is too slow, or a failure that is logged during an analysis is lost,
doubled or refused.
"""

import argparse
import itertools
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from html.parser import HTMLParser
from http.client import HTTPConnection, HTTPException
from http.cookies import SimpleCookie
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import numpy as np
from sqlalchemy import select

from benchmarks import fleet
from benchmarks.timing import machine
from relstore.store.database import Store
from relstore.store.tables.facts import Event

TARGET_MS = 200
REQUESTS, WARM_UP = 200, 5
CLIENTS = 20
PAUSE = 2.0  # seconds between one client's failures
PATIENCE = 120  # seconds for one answer
NOTE = "Simulated by the web benchmark, number "
STATIC = "a static file"
PAGES = {"failure form": "/log?unit={}", "unit page": "/unit?tag={}", STATIC: "/static/site.css"}


class Answer(NamedTuple):
    status: int
    text: str
    seconds: float


class Attempt(NamedTuple):
    note: str
    error: str  # empty if the failure was acknowledged
    seconds: float  # of the save


class Browser:
    """One connection, kept open, with its cookies."""

    def __init__(self, address: str) -> None:
        self._connection = HTTPConnection(address, timeout=PATIENCE)
        self._cookies = SimpleCookie()

    def ask(self, path: str, form: dict[str, str] | None = None) -> Answer:
        headers = {"Cookie": "; ".join(f"{x.key}={x.coded_value}" for x in self._cookies.values())}
        if form:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        body = urlencode(form) if form else None
        start = time.perf_counter()
        self._connection.request("POST" if form else "GET", path, body, headers)
        response = self._connection.getresponse()
        text = response.read().decode()
        for cookie in response.headers.get_all("Set-Cookie", ()):
            self._cookies.load(cookie)
        return Answer(response.status, text, time.perf_counter() - start)

    def close(self) -> None:
        self._connection.close()


class Inputs(HTMLParser):
    """What a page's inputs would send untouched, with its button that confirms, if it has one."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.values: dict[str, str] = {}
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        sent = given.get("type") not in ("radio", "checkbox") or "checked" in given
        name = given.get("name")
        if name and ((tag == "input" and sent) or (tag, name) == ("button", "confirmed")):
            self.values[name] = given.get("value") or ""


@contextmanager
def serving(store: Path) -> Iterator[str]:
    command = [fleet.RELSTORE, "serve", "--host", "127.0.0.1", "--port", "0", "--db", str(store)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            if not (announced := server.stdout and server.stdout.readline()):
                raise SystemExit("The server did not start.")
            yield urlsplit(announced.split()[-1]).netloc
        finally:
            server.send_signal(signal.SIGTERM)


def page_speed(address: str, units: int) -> bool:
    """The pages take turns, so that a slow spell hits them all. Each visit is to another unit."""
    seconds: dict[str, list[float]] = {name: [] for name in PAGES}
    with closing(Browser(address)) as browser:
        for unit in np.random.default_rng(fleet.SEED).integers(units, size=WARM_UP + REQUESTS):
            for name, path in PAGES.items():
                answer = browser.ask(path.format(fleet.tag(unit)))
                if answer.status != 200 or (name != STATIC and fleet.tag(unit) not in answer.text):
                    raise SystemExit(f"Not the {name} of {fleet.tag(unit)}: {answer.status}.")
                seconds[name].append(answer.seconds)
    print(f"\n{f'{REQUESTS} requests, ms':20}{'median':>8}{'95 %':>8}{'most':>8}")
    met = True
    for name, times in seconds.items():
        median, high, most = 1000 * np.percentile(times[WARM_UP:], (50, 95, 100))
        verdict = f"target {TARGET_MS}: {'met' if high <= TARGET_MS else 'MISSED'}"
        print(f"{name:20}{median:8.1f}{high:8.1f}{most:8.1f}  {'' if name == STATIC else verdict}")
        met &= name == STATIC or high <= TARGET_MS
    return met


def log_failure(browser: Browser, number: int, units: int) -> Attempt:
    """Open the form and save it, confirming if asked. A redirect is the acknowledgement."""
    lap, unit = divmod(number, units)
    path, note = PAGES["failure form"].format(fleet.tag(unit)), f"{NOTE}{number}"
    typed = {"subsystem": fleet.subsystem_name(lap % fleet.SUBSYSTEMS), "description": note}
    try:
        answer = browser.ask(path)
        for _ in range(2):
            if answer.status == 200:
                answer = browser.ask(path, Inputs(answer.text).values | typed)
    except (OSError, HTTPException) as error:
        browser.close()
        return Attempt(note, type(error).__name__, np.nan)
    if answer.status in (302, 303):
        return Attempt(note, "", answer.seconds)
    locked = "database is locked" in answer.text
    return Attempt(note, "database is locked" if locked else f"HTTP {answer.status}", np.nan)


def logging_during_analysis(address: str, store: Path, units: int) -> bool:
    numbers = itertools.count()

    def client() -> list[Attempt]:
        attempts = []
        with closing(Browser(address)) as browser:
            while analysis.poll() is None:
                attempts.append(log_failure(browser, next(numbers), units))
                time.sleep(PAUSE)
        return attempts

    start = time.perf_counter()
    command = [fleet.RELSTORE, "analyze", "--as-of", fleet.LAST_DAY, "--db", str(store)]
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL) as analysis,
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        clients = [pool.submit(client) for _ in range(CLIENTS)]
    attempts = [attempt for each in clients for attempt in each.result()]
    print(f"\n{CLIENTS} clients, during an analysis of {time.perf_counter() - start:.0f} s")
    if analysis.returncode:
        print(f"The analysis FAILED, with exit code {analysis.returncode}.")
    return nothing_lost(attempts, store) and not analysis.returncode


def nothing_lost(attempts: list[Attempt], store: Path) -> bool:
    with Store(store, read_only=True) as opened, opened.reading() as connection:
        notes = select(Event.description).where(Event.description.startswith(NOTE))
        stored = Counter(connection.scalars(notes))
    saved = [attempt for attempt in attempts if not attempt.error]
    errors = Counter(attempt.error for attempt in attempts if attempt.error)
    lost, doubled = sum(x.note not in stored for x in saved), stored.total() - len(stored)
    print(
        f"sent {len(attempts)}, acknowledged {len(saved)}, stored {stored.total()}, "
        f"lost {lost}, doubled {doubled}, errors {dict(errors) or 0}"
    )
    if saved:
        waits = np.percentile([attempt.seconds for attempt in saved], (50, 95, 100))
        print("a save took, in s: median {:.2f}, 95 % {:.2f}, most {:.2f}".format(*waits))
    return bool(saved) and not (errors or lost or doubled)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is a million events")
    parser.add_argument("--folder", type=Path, help="where the fleet of that scale is kept")
    parser.add_argument("--only", choices=("pages", "logging"))
    options = parser.parse_args()
    original, units = (
        fleet.cached_store(options.scale, options.folder),
        fleet.unit_count(options.scale),
    )
    print(f"{machine()}\n{units * fleet.EVENTS_A_UNIT:,} simulated events. Elapsed time.")
    passed = True
    with tempfile.TemporaryDirectory(dir=original.parent) as folder:
        store = Path(shutil.copy(original, folder))
        with serving(store) as address:
            if options.only != "logging":
                passed &= page_speed(address, units)
            if options.only != "pages":
                passed &= logging_during_analysis(address, store, units)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
