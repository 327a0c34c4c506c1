"""Loading a file into the store."""

import json
from contextlib import nullcontext
from dataclasses import asdict, dataclass, field, replace

from relstore.errors import RelstoreError
from relstore.etl.collector import seldom_collecting
from relstore.etl.importing import profiles
from relstore.etl.importing.fields import fields_for, kind_named, refuse_details, require_text
from relstore.etl.importing.keywords import Placing
from relstore.etl.importing.messages import created_lines, fault_lines, warning_lines
from relstore.etl.importing.preview import (
    RECORDS_SHOWN,
    Preview,
    Refused,
    UnfitError,
    glance,
    preview_of,
)
from relstore.etl.importing.profile import Profile
from relstore.etl.importing.refusal import refusal
from relstore.etl.importing.rejects import Rejects, check_target, undone_on_failure, write_rejects
from relstore.etl.importing.rules import apply_rules
from relstore.progress import advance
from relstore.sheets import Readable, ReadOptions, read_table
from relstore.spelling import counted, shown
from relstore.store.database import Store
from relstore.store.profiles import Saved
from relstore.store.together import one_transaction
from relstore.store.write import KINDS, Batch, Source, write
from relstore.store.write.preview import first_records

_DEFAULTS = ReadOptions()


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`rejected` counts rows. The other counts are of records: a job's part lines are one."""

    added: int
    updated: int
    unchanged: int
    rejected: int
    warnings: list[str]
    created: list[str]  # a line for each sort of thing that the rows named and the store lacked
    number: int | None = None  # None for a dry run
    placings: list[Placing] = field(default_factory=list)
    preview: Preview | None = None  # of a dry run
    rejects: Rejects | None = None
    rejects_file: str | None = None
    saved: Saved | None = None
    kind: str = ""


@seldom_collecting()
def import_file(
    store: Store,
    path: Readable,
    kind: str | None,
    options: ReadOptions = _DEFAULTS,
    *,
    create_missing: bool | None = None,
    skip_bad: bool = False,
    dry_run: bool = False,
    by: str | None = None,
    name: str | None = None,
    profile: profiles.Found | None = None,
    save_as: str | None = None,
    rejects_to: str | None = None,
) -> ImportResult:
    """Load one table in one transaction. Bad rows raise RelstoreError, unless `skip_bad`.

    `name` is what messages call the file. An empty `rejects_to` picks a free name in the working
    folder. A dry run raises `Refused`, with a preview, wherever the file's layout could be read.
    """
    require_text(by, *options.sets)
    plan = _plan(profile, kind, options, create_missing)
    described = kind_named(plan.kind or "")
    options = plan.options()
    options = replace(options, values=profiles.checked_values(described.name, options))
    if not plan.create_missing:
        refuse_details(described, options)
    if save_as is not None:
        profiles.checked_name(save_as)
    if rejects_to:
        check_target(rejects_to)
    fields = fields_for(described, plan.create_missing)
    placings: list[Placing] = []
    try:
        table = read_table(path, fields, options, name=name)
        columns = table.columns
        if plan.rules:
            described, columns, placings = apply_rules(plan, table)
    except RelstoreError as error:
        if dry_run and (seen := glance(path, name, fields, options)):
            raise Refused(str(error), seen) from None
        raise
    advance(f"{'Checking' if dry_run else 'Storing'} {counted(len(table.rows), 'row')}")

    settings = asdict(options) | {"create_missing": plan.create_missing, "skip_bad": skip_bad}
    settings["origins"] = table.origins()
    if profile:
        settings["profile"] = profile.label
        settings |= plan.model_dump(include={"rules", "rules_read"}, exclude_defaults=True)
    batch = Batch(len(table.rows), columns, table.faults)
    # A file's name need not be valid text, but the store's must be.
    file = table.source.encode(errors="replace").decode()
    source = Source(file, table.sha256, json.dumps(settings), table.rows)
    saved = preview = None
    # The rejected rows are on disk before the good ones are committed.
    with (
        undone_on_failure() as made,
        nullcontext(store) if dry_run else one_transaction(store) as held,
    ):
        outcome = write(
            held,
            described,
            batch,
            source,
            by=by,
            create_missing=plan.create_missing,
            skip_bad=skip_bad,
            dry_run=dry_run,
        )
        if dry_run:
            bad = {fault.index for fault in outcome.faults}
            records = first_records(
                held, described, batch, source, bad, plan.create_missing, RECORDS_SHOWN
            )
            preview = preview_of(table, fields, records)
        if outcome.refused:
            message = refusal(table, outcome, described, fields)
            if preview:
                raise Refused(message, preview, placings, table.warnings)
            raise UnfitError(message, table.warnings)
        rejects = Rejects(table, outcome.faults, fields, options) if outcome.faults else None
        if rejects and rejects_to is not None and not dry_run:
            write_rejects(rejects, rejects_to, made)
        if save_as is not None and not dry_run:
            text = profile.text if profile and profile.profile == plan else plan.as_toml()
            saved = profiles.save(held, save_as, text, by)
    warnings = [*table.warnings, *warning_lines(table, outcome.warnings)]
    warnings += [f"Rejected: {line}" for line in fault_lines(table, outcome.faults)]
    return ImportResult(
        outcome.added,
        outcome.updated,
        outcome.unchanged,
        outcome.rejected,
        warnings,
        created_lines(outcome.created),
        outcome.write_id,
        placings,
        preview,
        rejects,
        str(made[0]) if made else None,
        saved,
        described.name,
    )


def _plan(
    found: profiles.Found | None, kind: str | None, typed: ReadOptions, create_missing: bool | None
) -> Profile:
    """The profile, if any, with the typed options laid over it."""
    base = found.profile if found else Profile()
    if (kind := base.kind if kind is None else kind) is None:
        raise RelstoreError(
            f"Say what the file holds with --kind, or give a --profile. "
            f"The kinds are: {', '.join(KINDS)}."
        )
    name = kind_named(kind).name
    if found and base.kind and kind_named(base.kind).name != name:
        raise RelstoreError(
            f"The profile {shown(found.label)} is for {base.kind}, not {name}. Leave --kind out."
        )
    profiles.checked_values(name, typed)
    creates = base.create_missing if create_missing is None else create_missing
    return base.overridden(name, typed, creates)
