"""Finds a run that is up to date, and analyses if there is none."""

from datetime import date

from relstore import __version__
from relstore.etl.analysis.run import Tell, analyze, quietly, today_in
from relstore.etl.analysis.scope import WHOLE, Scope
from relstore.etl.analysis.settings import Settings, made_for_period
from relstore.progress import advance
from relstore.store.database import Store
from relstore.store.outline import read_groups
from relstore.store.runs.keeping import RunState, latest_run


def settings_in_use(store: Store) -> Settings:
    """Those of the run that the views show. Runs that nobody asked for by name inherit them."""
    shown = latest_run(store)
    return Settings.of(shown) if shown else Settings()


def current_run(
    store: Store,
    as_of: date | None = None,
    tell: Tell = quietly,
    scope: Scope = WHOLE,
    *,
    for_period: bool = False,
) -> int:
    """The id of an up-to-date run: for `as_of`, else for the day that the views show."""
    shown = latest_run(store)
    usual = shown and not made_for_period(shown)
    if shown and usual and as_of in (None, shown.as_of):
        day = shown.as_of if as_of or shown.as_of_chosen or _is_fresh(shown) else None
        chosen, for_period = shown.as_of_chosen, False
    else:
        day, chosen = as_of, as_of is not None and not for_period
    run = latest_run(store, day, scope.stored) if day else None
    # What `analyze` was told for that very day holds, but a periodic report follows today's.
    own = None if for_period or not day else latest_run(store, day)
    settings = Settings.of(own) if own else settings_in_use(store)
    if run and _is_fresh(run) and Settings.of(run) == settings:
        return run.id
    tell(_why(run or (None if as_of else shown), day))
    advance("Reading the records")
    return analyze(store, day, settings, tell, scope, chosen=chosen, for_period=for_period)


def analyze_today(store: Store, tell: Tell) -> None:
    shown = latest_run(store)
    if not (shown and _is_fresh(shown) and shown.as_of == today_in(store, read_groups(store))):
        tell("Analysing the records.")
        advance("Reading the records")
        analyze(store, None, settings_in_use(store), tell)


def _is_fresh(run: RunState) -> bool:
    return not run.records_changed and run.version == __version__


def _why(stale: RunState | None, day: date | None) -> str:
    if stale is None or _is_fresh(stale):
        return "Analysing the records first."
    why = "The records have changed" if stale.records_changed else "relstore has been upgraded"
    return f"{why} since the last analysis. Analysing again{f', as of {day}' if day else ''}."
