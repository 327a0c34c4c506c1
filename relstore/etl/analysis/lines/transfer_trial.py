"""Each line's next transfer, for a length and a limit that the user tries."""

from dataclasses import replace
from datetime import date

from relstore.errors import RelstoreError
from relstore.etl.analysis import run
from relstore.etl.analysis.current import current_run
from relstore.etl.analysis.lines.transfers import Transfer
from relstore.etl.analysis.scope import Scope, line_types
from relstore.etl.analysis.settings import Settings
from relstore.store.database import Store
from relstore.store.outline import read_groups
from relstore.store.runs.keeping import latest_run
from relstore.store.runs.transfers import LineType, NextTransfer, named, read_lines


def next_transfers(
    store: Store, type_name: str | None, hours: float | None, limit: float | None, tell: run.Tell
) -> tuple[date, float, list[NextTransfer], list[LineType]]:
    """The as-of day, the confidence, the lines, and what the current run says of their types.

    What is not given is as in that run.
    """
    groups = read_groups(store)
    try:
        scope = Scope.of(groups, (), [type_name] if type_name and groups else ())
    except RelstoreError:
        known = ", ".join(sorted({group.type_name for group in groups}))
        raise RelstoreError(f"--type {type_name!r} has no units. Choose from: {known}.") from None
    types = {name for name in line_types(groups, scope) if name in scope.types or not scope.types}
    if not types:
        raise RelstoreError(
            "There is no bunkering line: no such equipment has operations or is counted in hours. "
            "Set one up with `relstore init --template bunkering`, or add your own, with the "
            "unit h: relstore import FILE --kind equipment"
        )
    run_id = current_run(store, tell=tell)
    state = latest_run(store)
    assert state is not None
    kept = Settings.of(state)
    asked = Transfer(hours or kept.transfer.hours, limit or kept.transfer.limit)
    kinds = read_lines(store, run_id)
    if asked == kept.transfer and types <= line_types(groups):
        found = [x for kind in kinds for x in kind.transfers]
    else:
        settings = replace(kept, transfer=asked)
        tried = run.try_transfers(store, state.as_of, settings, scope)
        found = named(store, tried)
    if asked != kept.transfer:
        tell(
            "This length and limit are only tried. For the views and reports, run: "
            "relstore analyze --transfer-hours H --transfer-limit P"
        )
    ours = [x for x in found if x.equipment_type in types]
    return state.as_of, state.confidence, sorted(ours, key=lambda x: x.equipment_type), kinds
