"""Recording, correcting and voiding one record from values that someone typed."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from relstore.errors import RelstoreError
from relstore.etl.importing.fields import fields_of, require_text
from relstore.etl.importing.messages import created_lines, fault_lines, warning_lines
from relstore.sheets import Field, ReadOptions, table_from_values
from relstore.sheets.options import make_request
from relstore.store.database import Store
from relstore.store.write import Batch
from relstore.store.write.display import Story, story_of
from relstore.store.write.kind import Kind
from relstore.store.write.kinds import TYPED_KINDS
from relstore.store.write.typed import Target, enter, locate, set_void

NOW = "now"


@dataclass(frozen=True, slots=True)
class Logged:
    story: Story  # the record as it now stands
    changed: bool
    warnings: list[str]


def add(
    store: Store, kind: str, values: Mapping[str, str], options: ReadOptions, by: str | None = None
) -> Logged:
    """Add a record. Its time defaults to now."""
    described = TYPED_KINDS[kind]
    required = {
        x.field: NOW if x.field == described.when else ""
        for x in described.attributes
        if x.required
    }
    return _enter(store, described, None, required | dict(values), options, by, None)


def correct(
    store: Store,
    record: str,
    options: ReadOptions,
    by: str | None = None,
    reason: str | None = None,
) -> Logged:
    """Set the fields that `options.sets` names. A blank value clears its field."""
    target = _locate(store, record)
    values = make_request(typed_fields(target.kind), options).sets
    if not values:
        raise RelstoreError("Nothing to correct. Give at least one --set FIELD=VALUE.")
    return _enter(store, target.kind, target.id, values, options, by, reason)


def repair(
    store: Store,
    record: str,
    values: Mapping[str, str],
    options: ReadOptions,
    by: str | None = None,
) -> Logged:
    """Close an event's repair, by default now."""
    target = _locate(store, record)
    story = _story(store, target)
    if "restored_at" not in story.values:
        raise RelstoreError(f"{story.record} is not an event. Give a failure's ref or event:ID.")
    if story.values["void"]:
        raise RelstoreError(
            f"{story.record} is void. First use `relstore log void {story.record} --undo`."
        )
    if restored := story.values["restored_at"]:
        raise RelstoreError(
            f"{story.record} was already restored at {restored:%Y-%m-%d %H:%M}. "
            f"To change its repair, use `relstore log correct {story.record}`."
        )
    given = dict(values)
    if not (given.get("restored_at") or given.get("downtime")):
        given["restored_at"] = NOW
    return _enter(store, target.kind, target.id, given, options, by, None)


def void(
    store: Store, record: str, undo: bool = False, by: str | None = None, reason: str | None = None
) -> Logged:
    target = _locate(store, record)
    require_text(by, reason)
    changed = set_void(store, target, not undo, by=by, reason=reason)
    return Logged(_story(store, target), changed, [])


def show(store: Store, record: str) -> Story:
    return _story(store, _locate(store, record))


def _locate(store: Store, record: str) -> Target:
    require_text(record)
    return locate(store, record)


def _story(store: Store, target: Target) -> Story:
    return story_of(store, target.kind, target.id)


def typed_fields(kind: type[Kind]) -> list[Field]:
    # A time of day stands apart from its date only in files.
    return fields_of(x for x in kind.attributes if x.kind != "time")


def _enter(
    store: Store,
    kind: type[Kind],
    record_id: int | None,
    values: Mapping[str, str],
    options: ReadOptions,
    by: str | None,
    reason: str | None,
) -> Logged:
    require_text(by, reason, *values.values())
    fields = typed_fields(kind)
    now = datetime.now(UTC).isoformat(" ", "seconds")
    timed = {field.name for field in fields if field.kind == "instant"}
    texts = {x: now if x in timed and text.lower() == NOW else text for x, text in values.items()}
    table = table_from_values(
        texts, fields, ReadOptions(dates=options.dates, decimal=options.decimal)
    )
    batch = Batch(1, table.columns, table.faults)
    outcome = enter(store, kind, batch, record_id, by=by, reason=reason)
    if outcome.record_id is None:
        raise RelstoreError("\n".join([*fault_lines(table, outcome.faults), "Nothing was stored."]))
    story = story_of(store, kind, outcome.record_id)
    warnings = [*table.warnings, *warning_lines(table, outcome.warnings)]
    warnings += created_lines(outcome.created)
    if story.values.get("void"):
        warnings.append(f"{story.record} is void, and stays so.")
    return Logged(story, not outcome.unchanged, warnings)
