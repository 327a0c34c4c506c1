"""Writes a report's files."""

import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.etl.analysis.run import current_run
from relstore.reporting import definition, page, pdf
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.database import Store
from relstore.store.run_results import read_run


@dataclass(frozen=True)
class Written:
    files: list[Path]
    problem: str | None  # why a format is missing, and the mend


def write_report(
    store: Store,
    name: str,
    out: Path,
    *,
    as_of: date | None = None,
    tell: Callable[[str], None] = lambda message: None,
) -> Written:
    """Write `NAME-DATE.html` and `.pdf` into `out`, analysing first if needed."""
    wanted = definition.find(name)
    _check_folder(out)
    run_id = current_run(store, as_of, tell)
    run = read_run(store, run_id, examples=wanted.limits.examples, at_risk=wanted.limits.units)
    html = page.render(wanted, Context(run, wanted.limits, Formatter(), store.simulated))

    stem = f"{name}-{run.as_of.isoformat()}"
    html_path, pdf_path = out / f"{stem}.html", out / f"{stem}.pdf"
    contents = {html_path: html.encode()} if "html" in wanted.formats else {}
    problem = None
    if "pdf" in wanted.formats:
        try:
            contents[pdf_path] = pdf.render(html)
        except pdf.PangoMissingError as error:
            contents[html_path] = html.encode()
            problem = str(error)
            if pdf_path.exists():
                problem += f"\n{pdf_path} is from an earlier report, and may be out of date."
    for path, content in contents.items():
        _write_whole(path, content)
    return Written(list(contents), problem)


def _check_folder(out: Path) -> None:
    if out.resolve().is_relative_to(_resources.folder("reports").resolve()):
        raise RelstoreError(f"{out} is for report definitions. Choose another --out, such as out.")
    for path in (out, *out.parents):
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises where access is denied)
            raise RelstoreError(f"{path} is a file, not a folder. Choose another --out.")


def _write_whole(path: Path, content: bytes) -> None:
    """A reader sees the old file or the new one, never a part."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. "
            "Close it if another program has it open, or choose another --out."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
