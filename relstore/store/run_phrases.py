"""A run's sentences in the current language.

The analysis puts a `relstore.phrases.Phrase` in any `reason`, `note` or `detail` column, and
`save_run` keeps how it was made. A reader then passes the stored English through a translator:

    say = translator(connection, run_id)  # or read_translator(store, run_id)
    reasons = [say(row.reason) for row in rows]

It also knows the `message` of findings. NULL, codes and unknown text come back unchanged.
Never pass it a user's name; `subsystem_name` is for the `subsystem` column of a view.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import Connection, select

from relstore import language
from relstore.phrases import Phrase, decode, encode
from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.phrase_tables import PhraseTemplate, StoredPhrase
from relstore.store.results import Finding
from relstore.store.vocabulary import UNASSIGNED_LABEL

SENTENCE_COLUMNS = ("reason", "note", "detail")

_Text = TypeVar("_Text", str, str | None)


def save_phrases(
    connection: Connection, run_id: int, results: Mapping[Any, Sequence[Mapping[str, Any]]]
) -> None:
    numbers: dict[str, int] = {}
    parts: dict[str, str] = {}
    for model, rows in results.items():
        for column in (name for name in SENTENCE_COLUMNS if hasattr(model, name)):
            for text in (row.get(column) for row in rows):
                if isinstance(text, Phrase) and text not in parts:
                    data = encode(text, lambda template: numbers.setdefault(template, len(numbers)))
                    parts[text] = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    of_findings = {row["code"]: row["message"] for row in results.get(Finding, ())}
    of_codes = {code: x.template for code, x in of_findings.items() if isinstance(x, Phrase)}
    count = len(numbers) + len(of_codes)
    templates: dict[str, Sequence[Any]] = {
        "run_id": [run_id] * count,
        "number": range(count),
        "template": [*numbers, *of_codes.values()],
        "finding_code": [*[None] * len(numbers), *of_codes],
    }
    insert_columns(connection, PhraseTemplate, templates)
    texts = {"text": list(parts), "parts": list(parts.values())}
    insert_columns(connection, StoredPhrase, {"run_id": [run_id] * len(parts), **texts})


class Translator:
    """Needs no connection, and rebuilds only the sentences that it is asked for."""

    def __init__(self) -> None:
        self.templates: dict[int | str, str] = {}  # by number, or by the code of a finding
        self.parts: dict[str, str] = {}
        self.findings: dict[str, tuple[str, str]] = {}
        self._said: dict[str, str] = {}

    def __call__(self, text: _Text) -> _Text:
        if text is None:
            return text
        if text not in self._said:
            self._said[text] = self._local(text)
        return self._said[text]

    def _local(self, text: str) -> str:
        if phrase := self.phrase(text):
            return phrase.local()
        return self.finding(text, *self.findings[text]) if text in self.findings else text

    def phrase(self, text: str) -> Phrase | None:
        """The sentence as the analysis made it."""
        if text not in self.parts:
            return None
        phrase: Phrase = decode(json.loads(self.parts[text]), self.templates.__getitem__)
        return phrase

    def finding(self, message: str, code: str, details: str) -> str:
        if code not in self.templates:
            return message
        phrase: Phrase = decode([self.templates[code], json.loads(details)])
        return phrase.local()


def translator(connection: Connection, run_id: int, *, findings: bool = True) -> Translator:
    """Leave out the `findings`, which may be many, where no message is to be translated."""
    return Translator() if language.current() == "en" else phrases_of(connection, run_id, findings)


def phrases_of(connection: Connection, run_id: int, findings: bool = False) -> Translator:
    say = Translator()
    for row in connection.execute(select(PhraseTemplate).where(PhraseTemplate.run_id == run_id)):
        say.templates[row.finding_code or row.number] = row.template
    texts = select(StoredPhrase.text, StoredPhrase.parts).where(StoredPhrase.run_id == run_id)
    say.parts = {row.text: row.parts for row in connection.execute(texts)}
    if findings:
        found = select(Finding.message, Finding.code, Finding.details)
        for message, code, details in connection.execute(found.where(Finding.run_id == run_id)):
            say.findings[message] = code, details
    return say


def read_translator(store: Store, run_id: int) -> Translator:
    with store.reading() as connection:
        return translator(connection, run_id)


def subsystem_name(name: _Text) -> _Text:
    """Translates the label of the failures that name no subsystem, and nothing else."""
    return language.tr(UNASSIGNED_LABEL) if name == UNASSIGNED_LABEL else name
