"""The store, as Python programs see it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from relstore.answers.values import plain
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from pandas import DataFrame

    from relstore.etl.log import Logged
    from relstore.store import database

# What `log` takes -> the kind of record, and the fields that the word itself gives.
_ENTRIES: dict[str, tuple[str, dict[str, str]]] = {
    "failure": ("events", {"kind": "failure"}),
    "preventive": ("events", {"kind": "preventive"}),
    "reading": ("readings", {}),
    "operation": ("operations", {}),
    "receipt": ("receipts", {}),
    "count": ("counts", {}),
}


def open(db: str | os.PathLike[str]) -> Store:
    """Open the store at a path or a postgresql:// URL. This never creates one."""
    return Store(db)


def create(db: str | os.PathLike[str], timezone: str) -> Store:
    """Create an empty store, whose local times are in a zone such as "Europe/Kyiv", and open it."""
    from relstore.api.arguments import path
    from relstore.store import database, migrate

    place = path("db", db)
    try:
        database.Store(place).close()
    except RelstoreError:
        if migrate.create(place, str(timezone)):
            return Store(place)
    name = database.describe(database.resolve(place))
    raise RelstoreError(f"There is a store at {name} already. Use relstore.open.")


class Store:
    """An open store, from `open` or `create`. Each call that writes is one transaction."""

    def __init__(self, db: str | os.PathLike[str]) -> None:
        from relstore.api.arguments import path
        from relstore.store import database

        self._location = path("db", db)
        if file := database.file_of(database.resolve(self._location)):
            self._location = str(file.absolute())  # the program may change its folder
        self._opened: database.Store | None = database.Store(self._location)

    def _require_open(self) -> database.Store:
        if self._opened is None:
            raise RelstoreError("The store is closed. Open it again with relstore.open.")
        return self._opened

    def close(self) -> None:
        """Give up the connections. Leaving a `with` block does this."""
        if self._opened:
            self._opened.close()
        self._opened = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def log(self, kind: str, /, *, by: str | None = None, **fields: object) -> dict[str, Any]:
        """Record a "failure", "preventive", "reading", "operation", "receipt" or "count".

        The fields are those of an import. A record's time is now, if it is left out.
        """
        from relstore.etl import log
        from relstore.sheets import ReadOptions

        if kind not in _ENTRIES:
            raise RelstoreError(f"{kind!r} cannot be logged. Give one of: {', '.join(_ENTRIES)}.")
        if "kind" in fields:
            raise RelstoreError("The kind is given twice. Keep the first argument only.")
        name, implied = _ENTRIES[kind]
        return _entry(
            log.add(self._require_open(), name, _texts(fields) | implied, ReadOptions(), by)
        )

    def correct(
        self, record: str, /, *, by: str | None = None, reason: str | None = None, **fields: object
    ) -> dict[str, Any]:
        """Change fields of a record, named by its ref or as "event:12". None clears a field."""
        from relstore.etl import log
        from relstore.sheets import ReadOptions

        options = ReadOptions(sets=[f"{name}={text}" for name, text in _texts(fields).items()])
        return _entry(log.correct(self._require_open(), str(record), options, by, reason))

    def void(
        self,
        record: str,
        /,
        *,
        undo: bool = False,
        by: str | None = None,
        reason: str | None = None,
    ) -> dict[str, Any]:
        """Take a record out of every figure without erasing it; with `undo`, bring it back."""
        from relstore.etl import log

        return _entry(log.void(self._require_open(), str(record), undo, by, reason))

    def load(
        self,
        data: str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]],
        *,
        kind: str | None = None,
        profile: str | os.PathLike[str] | None = None,
        columns: Mapping[str, str] | None = None,
        constants: Mapping[str, object] | None = None,
        dates: str | None = None,
        decimal: str | None = None,
        create_missing: bool | None = None,
        skip_bad: bool = False,
        by: str | None = None,
    ) -> dict[str, Any]:
        """Import a file, a DataFrame or a dict of columns, as `relstore import` does.

        `columns` maps a field to its heading, and `constants` gives a field one value in every
        row. `dates` ("dmy" or "mdy") and `decimal` ("point" or "comma") apply to text only.
        """
        from relstore.answers.records import of_import
        from relstore.api import arguments as given
        from relstore.etl.importing import files as imports
        from relstore.etl.importing import profiles
        from relstore.etl.importing.preview import UnfitError

        store = self._require_open()
        found = None if profile is None else profiles.find(store, given.path("profile", profile))
        mark = decimal or (found.profile.options().decimal if found else None)
        texts = _texts(constants or {}, comma=str(mark).lower() == "comma")
        sets = [f"{name}={text}" for name, text in texts.items()]
        try:
            result = imports.import_file(
                store,
                given.table(data),
                kind,
                given.read_options(columns, sets=sets, dates=dates, decimal=decimal),
                create_missing=create_missing,
                skip_bad=skip_bad,
                by=by,
                profile=found,
            )
        except UnfitError as refused:
            given.warn(refused.warnings)  # they may be why it was refused
            raise
        given.warn([*result.warnings, *result.created])
        return dict(plain(of_import(result)))

    def analyze(
        self,
        *,
        as_of: date | str | None = None,
        confidence: float = 0.9,
        target: float | None = None,
        budget: float | None = None,
        review_days: float | None = None,
        transfer_hours: float | None = None,
        transfer_limit: float | None = None,
        make_current: bool = False,
    ) -> dict[str, Any]:
        """Fit life models to the records up to the end of `as_of`, and store the results.

        `target` or `budget`, and `review_days`, choose the kit of spare parts. `transfer_hours`
        and `transfer_limit` describe the next bunkering transfer. `make_current` sets the runs of
        later days aside, so that the views show this one.
        """
        from relstore.answers.analyze import cautions, settings_of, summary
        from relstore.api import arguments as given
        from relstore.etl.analysis import run
        from relstore.store.runs.results import read_run

        said: list[str] = []
        settings = settings_of(
            given.level(confidence),
            target=given.optional("target", target),
            budget=given.optional("budget", budget),
            review_days=given.optional("review_days", review_days),
            transfer_hours=given.optional("transfer_hours", transfer_hours),
            transfer_limit=given.optional("transfer_limit", transfer_limit),
        )
        store, day = self._require_open(), given.day(as_of)
        run_id = run.analyze(store, day, settings, said.append, make_current=make_current)
        results = read_run(self._require_open(), run_id, examples=0, at_risk=0)
        given.warn([*said, *cautions(results)])
        return dict(plain(summary(results)))

    def report(
        self,
        name: str,
        *,
        out: str | os.PathLike[str] = "out",
        period: str | None = None,
        as_of: date | str | None = None,
        lang: str | None = None,
        equipment: str | None = None,
        formats: Iterable[str] = (),
    ) -> list[Path]:
        """Write a report into the folder `out`, analysing first if needed, and list its files.

        `formats` picks from "html", "pdf" and "xlsx". `period` is as "2025" or "2025-Q2".
        """
        from relstore.api import arguments as given
        from relstore.periods import Period
        from relstore.reporting.issue import Choices, write_report

        picked = [formats] if isinstance(formats, str) else formats
        written = write_report(
            self._require_open(),
            name,
            Path(given.path("out", out)).expanduser(),
            as_of=given.day(as_of),
            period=None if period is None else Period.parse(str(period)),
            choices=Choices(lang and lang.lower(), [x.lower() for x in picked], equipment),
        )
        given.warn(filter(None, [written.problem]))
        return written.files

    def sql(
        self, query: str, params: Mapping[str, object] | None = None, *, timeout: float = 30
    ) -> DataFrame:
        """Run one read-only query, in which `:name` stands for `params["name"]`.

        `timeout` is in seconds; 0 sets no limit.
        """
        from relstore.api import arguments as given
        from relstore.store.sql.frames import read_frame

        if not isinstance(params, Mapping | None):
            raise RelstoreError('Give params as a dict, as {"tag": "007"} for :tag in the query.')
        values = {name: given.native(value) for name, value in (params or {}).items()}
        self._require_open()
        return read_frame(self._location, query, values, given.number("timeout", timeout, 0))

    def view(self, name: str) -> DataFrame:
        """A whole view, such as "v_indicators"."""
        from relstore.store.sql.frames import whole_view

        return self.sql(whole_view(name), timeout=0)


def _texts(fields: Mapping[str, object], comma: bool = False) -> dict[str, str]:
    from relstore.api.arguments import figure, text
    from relstore.etl.log import typed_fields
    from relstore.spelling import key
    from relstore.store.write.kinds import TYPED_KINDS

    numeric = {
        key(field.name)
        for kind in TYPED_KINDS.values()
        for field in typed_fields(kind)
        if field.kind in ("number", "money", "duration")
    }
    texts = {}
    for name, value in fields.items():
        texts[name] = (figure if key(name) in numeric else text)(name, value)
        if comma and key(name) in numeric and not isinstance(value, str):
            texts[name] = texts[name].replace(".", ",")
    return texts


def _entry(logged: Logged) -> dict[str, Any]:
    from relstore.answers.records import of_entry
    from relstore.api.arguments import warn

    warn(logged.warnings, depth=2)
    return dict(plain(of_entry(logged)))
