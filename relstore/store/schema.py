"""Every table of the store: importing a model is what adds its table to the metadata."""

from relstore.store import (  # noqa: F401
    facts,
    forecast_tables,
    job_tables,
    life_results,
    operation_tables,
    period_tables,
    phrase_tables,
    profile_tables,
    report_tables,
    spell_tables,
    stock_tables,
    submission_tables,
    system_tables,
    transfer_tables,
    undone_tables,
    upkeep_tables,
    user_tables,
)
from relstore.store.base import Base

metadata = Base.metadata
