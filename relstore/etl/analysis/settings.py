"""What the user asks of a run, and how that is stored with it."""

import json
from dataclasses import asdict, dataclass, field
from typing import Self

from relstore.etl.analysis.lines.transfers import Transfer
from relstore.etl.analysis.plans.spares import Goal
from relstore.life import DISTRIBUTIONS
from relstore.life.prior import SHEET_WEIGHT
from relstore.store.runs.keeping import RunState


@dataclass(frozen=True)
class Settings:
    confidence: float = 0.9
    goal: Goal = field(default_factory=Goal)
    transfer: Transfer = field(default_factory=Transfer)

    @classmethod
    def of(cls, run: RunState) -> Self:
        stored = json.loads(run.settings)
        return cls(run.confidence, Goal(**stored["spares"]), Transfer(**stored["transfer"]))

    def stored(self, for_period: bool) -> str:
        return json.dumps(
            {
                "distributions": list(DISTRIBUTIONS),
                "sheet_weight": SHEET_WEIGHT,
                "spares": asdict(self.goal),
                "transfer": asdict(self.transfer),
                "for_period": for_period,
            }
        )


def made_for_period(run: RunState) -> bool:
    """Then its day was chosen for one report, and is not the day that the user works with."""
    return bool(json.loads(run.settings)["for_period"])
