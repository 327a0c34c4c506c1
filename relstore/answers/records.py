"""What `relstore log` and `relstore import` answer in JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from relstore.etl.importing.files import ImportResult
from relstore.etl.importing.keywords import Placing
from relstore.etl.importing.preview import Preview
from relstore.etl.log import Logged

COUNTS = ("added", "updated", "unchanged", "rejected")


def of_entry(logged: Logged) -> dict[str, Any]:
    story = logged.story
    answer = {"record": story.record, "changed": logged.changed, "values": story.values}
    return answer | {"warnings": logged.warnings}


def of_import(result: ImportResult) -> dict[str, Any]:
    counts = {name: getattr(result, name) for name in COUNTS}
    more = {"warnings": result.warnings, "import": result.number}
    findings = findings_of(result.preview, result.placings)
    return counts | more | {"rejects_file": result.rejects_file} | findings


def findings_of(preview: Preview | None, placings: Sequence[Placing]) -> dict[str, Any]:
    rules = {"rules": {x.field: asdict(x) for x in placings}} if placings else {}
    return (asdict(preview) if preview else {}) | rules
