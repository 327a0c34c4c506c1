"""Every table of the store: importing a model is what adds its table to the metadata."""

from relstore.store.tables import (  # noqa: F401
    facts,
    forecasts,
    jobs,
    life_results,
    operations,
    periods,
    phrases,
    profiles,
    reports,
    spells,
    stock,
    submissions,
    systems,
    transfers,
    undone,
    upkeep,
    users,
)
from relstore.store.tables.base import Base

metadata = Base.metadata
