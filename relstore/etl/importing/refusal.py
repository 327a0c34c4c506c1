"""Why an import stored nothing, and the options that would load it."""

from collections.abc import Iterator, Sequence

from relstore.errors import Fault
from relstore.etl.importing.fields import fields_of
from relstore.etl.importing.messages import fault_lines
from relstore.sheets import Field, ReadOptions, Table
from relstore.sheets.matching.headings import choose_columns
from relstore.sheets.options import make_request
from relstore.shell import quoted
from relstore.spelling import counted
from relstore.store.write import Outcome
from relstore.store.write.kind import Kind
from relstore.store.write.units import UNKNOWN_EQUIPMENT, UNKNOWN_SUBSYSTEM

_WORDS_OFFERED = 5


def refusal(table: Table, outcome: Outcome, kind: type[Kind], fields: Sequence[Field]) -> str:
    bad = counted(outcome.rejected, "bad row")
    mend = "Mend the file and import it again"
    if outcome.rejected < len(table.rows):
        mend += ", or add --skip-bad to store the good rows"
    return "\n".join(
        [
            f"{table.source} has {bad} of {len(table.rows):,}, so nothing was stored.",
            *fault_lines(table, outcome.faults),
            f"{mend}.",
            *_for_names(table, outcome.faults, kind),
            *_for_words(table, outcome.faults, fields),
        ]
    )


def _for_names(table: Table, faults: Sequence[Fault], kind: type[Kind]) -> Iterator[str]:
    causes = {fault.cause for fault in faults}
    if UNKNOWN_EQUIPMENT in causes:
        details = make_request(fields_of(kind.for_creation, kind.name), ReadOptions())
        typed = "type" in choose_columns(table.unused, details, table.source)
        options = "--create-missing" + ("" if typed else " --set type=TYPE")
        yield f"To create the unknown equipment, add: {options}"
    elif UNKNOWN_SUBSYSTEM in causes:
        yield "To create the unknown subsystems, add: --create-missing"


def _for_words(table: Table, faults: Sequence[Fault], fields: Sequence[Field]) -> Iterator[str]:
    for field in fields:
        if field.choices:
            texts = dict.fromkeys(
                table.text(x.field, x.index) for x in faults if x.field == field.name
            )
            words = [x for x in texts if x and x.lower() not in field.choices][:_WORDS_OFFERED]
            if options := [f"--value {quoted(f'{field.name}:{x}=WORD')}" for x in words]:
                yield (
                    f"To say what a {field.name} means, with one of {', '.join(field.choices)} "
                    f"for WORD, add: {' '.join(options)}"
                )
