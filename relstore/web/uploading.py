"""From the choices on the upload page to a preview or an import."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from relstore.errors import RelstoreError
from relstore.etl.importing import profiles
from relstore.etl.importing.fields import fields_for, kind_named
from relstore.etl.importing.files import ImportResult, import_file
from relstore.etl.importing.preview import Preview, Refused, UnfitError
from relstore.sheets import ReadOptions, read_table
from relstore.sheets.formats.workbook import open_workbook
from relstore.store.uploads import Upload
from relstore.web import site
from relstore.web.forms import Form

BLANK, COLUMN = "blank", "column:"


@dataclass
class Look:
    """What a dry run found: a result or a refusal, and what there is to choose from."""

    result: ImportResult | None = None
    refusal: str = ""
    warnings: list[str] = field(default_factory=list)  # that may explain the refusal
    preview: Preview | None = None
    headings: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)


class Attempt:
    """One file with one set of choices."""

    def __init__(self, upload: Upload, form: Form) -> None:
        self.upload, self.kind = upload, kind_named(upload.kind)
        self.creates, self.skips = form["create_missing"] == "yes", form["skip_bad"] == "yes"
        maps, sets = [], []
        for name in (x.name for x in fields_for(self.kind, self.creates)):
            picked, value = form[f"column_{name}"], form[f"value_{name}"]
            if value or picked == BLANK:
                sets.append(f"{name}={value}")
            elif picked:
                maps.append(f"{name}={picked.removeprefix(COLUMN)}")
        self.options = ReadOptions(
            maps,
            sets,
            dates=form["dates"] or None,
            decimal=form["decimal"] or None,
            encoding=form["encoding"] or None,
            sheets=[form["sheet"]] if form["sheet"] else [],
        )

    @property
    def digest(self) -> str:
        chosen = [asdict(self.options), self.creates, self.skips]
        return sha256(json.dumps(chosen).encode()).hexdigest()

    @contextmanager
    def _file(self) -> Iterator[Path]:
        with TemporaryDirectory() as folder:
            path = Path(folder, "upload")
            path.write_bytes(self.upload.content)
            yield path

    def run(self, *, dry_run: bool) -> ImportResult:
        with self._file() as path:
            return import_file(
                site.store(),
                path,
                self.kind.name,
                self.options,
                create_missing=self.creates,
                skip_bad=self.skips,
                dry_run=dry_run,
                by=site.who(),
                name=self.upload.name,
                profile=profile_of(self.upload),
            )

    def look(self) -> Look:
        seen = Look()
        try:
            seen.result = self.run(dry_run=True)
            seen.preview = seen.result.preview
        except RelstoreError as error:
            seen.refusal = str(error)
            seen.warnings = error.warnings if isinstance(error, UnfitError) else []
            seen.preview = error.preview if isinstance(error, Refused) else None
        with suppress(RelstoreError):
            book = open_workbook(self.upload.content, self.upload.name)
            seen.sheets = [tab.name for tab in book.tabs] if book else []
        if seen.preview:
            used = [x.heading for x in seen.preview.columns if x.heading]
            seen.headings = [*used, *seen.preview.unused]
        else:
            seen.headings = self._bare_headings(seen.sheets)
        picked = [text.partition("=")[2] for text in self.options.maps]
        seen.headings = list(dict.fromkeys(" ".join(x.split()) for x in [*seen.headings, *picked]))
        return seen

    def _bare_headings(self, sheets: list[str]) -> list[str]:
        """For a file whose guessed columns are what stops it from being read."""
        picked = self.options.sheets or sheets[:1]
        options = ReadOptions(encoding=self.options.encoding, sheets=picked)
        with suppress(RelstoreError), self._file() as path:
            return read_table(path, [], options).unused
        return []


def profile_of(upload: Upload) -> profiles.Found | None:
    if upload.profile is None:
        return None
    return profiles.from_store(site.store(), upload.profile, upload.profile_version)
