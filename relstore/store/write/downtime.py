"""An event's end, from how long the unit was down."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from relstore.columns.moments import Moments
from relstore.errors import Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.write.draft import Draft
from relstore.store.write.rows import Columns

_ROUNDING = timedelta(minutes=3)  # of hours with one decimal
_DAY = timedelta(days=1)


def restored(
    draft: Draft, given: Columns, starts: Sequence[Any], ends: Sequence[Any], at: Sequence[int]
) -> Sequence[Any]:
    """`ends`, with each blank filled from the row's downtime, counted in elapsed time."""
    found = list(ends)
    still_down = given.get("open") or [False] * len(at)
    for place, (index, hours, start) in enumerate(zip(at, given["downtime"], starts, strict=True)):
        if hours is None or start is None:
            continue
        if hours * 3600 > (draft.now + _DAY - start).total_seconds():
            draft.fault(
                index, "downtime", mark("it would end in the future"), mark("check it and its unit")
            )
            continue
        end = start + timedelta(seconds=round(hours * 3600))
        if not hours and "restored_at" in given:
            continue  # exports put 0 where nobody filled it in
        if found[place]:
            if abs(found[place] - end) > _ROUNDING:
                cause = Reworded(
                    "not the time from occurred_at to restored_at",
                    Phrase(mark('does not agree with "{field}"'), field="restored_at"),
                )
                taken = (found[place] - start).total_seconds() / 3600
                plain = Phrase(mark("it will be stored as {hours:.2f} h"), hours=taken)
                mend = Reworded(f"restored_at was kept, so it is {taken:.2f} h", plain)
                draft.warn(index, "downtime", cause, mend)
        elif not still_down[place]:
            found[place] = end
        elif draft.typed:
            draft.fault(
                index,
                "downtime",
                mark("the unit is still down"),
                mark("give it when the repair ends"),
            )
        elif hours:
            draft.warn(index, "downtime", "not stored, because the repair is still open")
    return Moments.of(found)
