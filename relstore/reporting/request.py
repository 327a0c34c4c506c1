"""From a definition and what the user asked, to the run that a report shows."""

from dataclasses import replace
from datetime import date

from relstore.errors import RelstoreError
from relstore.etl.analysis import current
from relstore.etl.analysis.run import Tell, today_in
from relstore.etl.analysis.scope import Scope, line_types
from relstore.periods import Period
from relstore.reporting.definition import Definition
from relstore.store import outline
from relstore.store.database import Store
from relstore.store.issued import Issue


def prepare(
    store: Store,
    name: str,
    wanted: Definition,
    period: Period | None,
    as_of: date | None,
    tell: Tell,
) -> Issue:
    """Checks everything first, then analyses if no stored run will do."""
    groups = outline.read_groups(store)
    tag = _tag(store, name, wanted)
    scope = _scope(store, wanted, groups)
    if period:
        day = _last_day(period, as_of, today_in(store, groups))
        run_id = current.current_run(store, day, tell, scope, for_period=True)
    else:
        run_id = current.current_run(store, as_of, tell, scope)
    if tag and not outline.run_has_unit(store, run_id, tag):
        raise RelstoreError(f"The unit {tag} is outside the scope of the report {name!r}.")
    return Issue(
        name,
        period.name if period else None,
        wanted.language,
        tag,
        run_id,
        wanted.model_dump_json(),
    )


def _tag(store: Store, name: str, wanted: Definition) -> str | None:
    if wanted.subject != "unit":
        return None
    if wanted.equipment is None:
        raise RelstoreError(f"The report {name!r} is about one unit. Name it: --equipment TAG")
    if tag := outline.stored_tag(store, wanted.equipment):
        return tag
    raise RelstoreError(
        f"There is no unit {wanted.equipment!r}. "
        'To see the tags: relstore sql "select equipment from v_equipment"'
    )


def _scope(store: Store, wanted: Definition, groups: list[outline.Group]) -> Scope:
    scope = Scope.of(groups, wanted.scope.fleets, wanted.scope.types)
    if asked := wanted.transfer.model_dump(exclude_none=True):
        usual = current.settings_in_use(store).transfer
        if (transfer := replace(usual, **asked)) != usual:
            scope = replace(scope, transfer=transfer)
    if wanted.subject != "lines":
        return scope
    held = {group.type_name for group in groups if scope.holds(group)}
    lines = held & line_types(groups, scope)
    if not lines:
        raise RelstoreError(
            "There is no bunkering line to report on: no equipment in the report's scope has "
            "operations or is counted in hours. Give the lines the unit h, or set one up with: "
            "relstore init --template bunkering"
        )
    return scope if lines == held else replace(scope, types=tuple(sorted(lines)))


def _last_day(period: Period, as_of: date | None, today: date) -> date:
    if period.first > today:
        raise RelstoreError(
            f"The period {period.name} is in the future. "
            f"Give one up to {Period.around(today, period.length).name}."
        )
    if as_of and not period.first <= as_of <= period.last:
        raise RelstoreError(
            f"--as-of {as_of} is outside the period {period.name}. Leave one of the two out."
        )
    return as_of or min(period.last, today)
