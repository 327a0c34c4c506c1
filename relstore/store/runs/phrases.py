"""A run's sentences in the current language.

The analysis puts a `relstore.phrases.Phrase` in any `reason`, `note` or `detail` column, and
the run keeps how it was made. A reader then passes the stored English through a translator:

    say = translator(connection, run_id)  # or read_translator(store, run_id)
    reasons = [say(row.reason) for row in rows]

It also knows the `message` of findings. NULL, codes and unknown text come back unchanged.
Never pass it a user's name; `subsystem_name` is for the `subsystem` column of a view.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import Connection, select

from relstore import language
from relstore.phrases import Phrase, decode, encode
from relstore.store.database import Store
from relstore.store.tables.phrases import PhraseTemplate, StoredPhrase
from relstore.store.tables.results import Finding
from relstore.store.vocabulary import UNASSIGNED_LABEL

SENTENCE_COLUMNS = ("reason", "note", "detail")

_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))
_Text = TypeVar("_Text", str, str | None)


def phrase_rows(
    results: Mapping[Any, Sequence[Mapping[str, Any]]], free_numbers: Iterator[int]
) -> dict[Any, list[dict[str, Any]]]:
    """How the sentences among these results were made, as rows of the two tables for that."""
    numbers: dict[str, int] = defaultdict(free_numbers.__next__)
    parts: dict[str, str] = {}
    for model, rows in results.items():
        for column in (name for name in SENTENCE_COLUMNS if hasattr(model, name)):
            for text in (row.get(column) for row in rows):
                if isinstance(text, Phrase) and text not in parts:
                    parts[str(text)] = _JSON.encode(encode(text, numbers.__getitem__))
    messages = {row["code"]: row["message"] for row in results.get(Finding, ())}
    templates = [{"number": number, "template": text} for text, number in numbers.items()]
    templates += (
        {"number": next(free_numbers), "template": message.template, "finding_code": code}
        for code, message in messages.items()
        if isinstance(message, Phrase)
    )
    texts = [{"text": text, "parts": data} for text, data in parts.items()]
    return {PhraseTemplate: templates, StoredPhrase: texts}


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
