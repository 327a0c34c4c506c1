"""An empty workbook to fill in, with hints and drop-down lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from itertools import accumulate, chain
from typing import Any

from relstore.sheets.fields import Field
from relstore.sheets.formats.cells import FORM_LISTS
from relstore.sheets.guard import guarded
from relstore.sheets.output.writing import ROWS_IN_A_SHEET, new_workbook, write_text

_PATTERNS = {
    "instant": "yyyy-mm-dd hh:mm",
    "day": "yyyy-mm-dd",
    "number": "General",
    "money": "General",
}
_HINTS = {
    "instant": "A date and local time, as 2025-03-31 14:30.",
    "day": "A date, as 2025-03-31.",
}
_HEADING = {"bold": True, "bottom": 1, "num_format": "@"}


@dataclass(frozen=True)
class Question:
    field: Field
    hint: str = ""
    answers: Sequence[str] = ()
    other_answer: str = ""  # the warning for one that is not listed; without it, none is taken


def empty_form(name: str, questions: Sequence[Question]) -> bytes:
    file = BytesIO()
    with new_workbook(file, name, date.today()) as book:
        page = book.add_worksheet(name)
        starts = accumulate((len(x.answers) for x in questions), initial=1)
        for place, (question, start) in enumerate(zip(questions, starts, strict=False)):
            _column(book, page, place, question.field)
            page.data_validation(1, place, ROWS_IN_A_SHEET, place, _rule(question, start))
        page.freeze_panes(1, 0)
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if answers := list(chain.from_iterable(x.answers for x in questions)):
            # One column with no heading, so that it cannot pass for a table of records.
            lists = book.add_worksheet(FORM_LISTS)
            lists.hide()
            look = book.add_format({"num_format": "@"})
            for line, answer in enumerate(answers):
                write_text(lists, line, 0, guarded(answer, workbook=True), look)
    return file.getvalue()


def _column(book: Any, page: Any, place: int, field: Field) -> None:
    # The Text format keeps the zeros of 007, and keeps =1+1 from being run.
    cells = book.add_format({"num_format": _PATTERNS.get(field.kind, "@")})
    width = {"text": 20, "instant": 18}.get(field.kind, 13)
    page.set_column(place, place, max(width, len(field.name) + 4), cells)
    look = book.add_format(_HEADING | {"bg_color": "#FCE8B2" if field.required else "#E8ECF0"})
    page.write_string(0, place, field.name + " *" * field.required, look)


def _rule(question: Question, start: int) -> dict[str, Any]:
    field = question.field
    hints = ("Required." * field.required, question.hint, _HINTS.get(field.kind))
    rule: dict[str, Any] = {"validate": "any"}
    if hint := " ".join(filter(None, hints)):
        rule |= {"input_title": field.name, "input_message": hint}
    if question.answers:
        last = start + len(question.answers) - 1
        rule |= {
            "validate": "list",
            "source": f"={FORM_LISTS}!$A${start}:$A${last}",
            "error_type": "warning" if question.other_answer else "stop",
            "error_message": question.other_answer or "Choose a value from the list.",
        }
    return rule
