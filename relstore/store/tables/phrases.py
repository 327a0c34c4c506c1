"""Tables of how a run's English sentences were made, so that they can be translated later."""

from sqlalchemy import Index
from sqlalchemy.orm import Mapped

from relstore.store.tables.base import Base
from relstore.store.tables.results import OfRun


class PhraseTemplate(OfRun, Base):
    """A template as it was at the run: a later version may word it otherwise."""

    __tablename__ = "phrase_templates"

    number: Mapped[int]
    template: Mapped[str]
    # The findings whose `details` fill it.
    finding_code: Mapped[str | None]


class StoredPhrase(OfRun, Base):
    """Each distinct reason, note or detail of a run."""

    __tablename__ = "phrases"
    # A B-tree of PostgreSQL would refuse a long text.
    __table_args__ = (Index(None, "text", postgresql_using="hash"),)

    text: Mapped[str]
    parts: Mapped[str]  # JSON: the number of its template, and its values
