"""Finding the row of headings below any titles and notes."""

import re
from collections import Counter
from collections.abc import Sequence, Set

from relstore.sheets.matching.headings import heading_key

SEARCHED = 100  # filled rows
_FIGURES = re.compile(r"[-+(]?\d[\d\s.,:/-]*")


def count_known(rows: Sequence[Sequence[str]], known: Set[str]) -> int:
    """The most known headings that any of the first rows holds."""
    return max((_known_in(row, known) for row in _candidates(rows).values()), default=0)


def find_header(rows: Sequence[Sequence[str]], known: Set[str]) -> int | None:
    """The position of the header; None if every row is empty."""
    candidates = _candidates(rows)
    if not candidates:
        return None
    counts = {at: _known_in(row, known) for at, row in candidates.items()}
    most = max(counts.values())
    best = [at for at, count in counts.items() if count == most]
    worded = [at for at, row in candidates.items() if not any(map(_FIGURES.fullmatch, row))]
    if most > 1:
        header = next((at for at in best if at in worded), best[0])
        # A narrower table above this one must not pass for a title.
        for at, row in candidates.items():
            between = [cells for below, cells in candidates.items() if at < below < header]
            headed = between and counts[at] > max(1, len(row) / 2)
            if headed and not _title_block(row, between, len(candidates[header])):
                return at
        return header
    # One match may be chance: a note such as "Fleet, North", or a value that is a field's name.
    usual = Counter(map(len, candidates.values())).most_common(1)[0][0]
    for group in ([at for at in best if at in worded], best if most else [], worded):
        for at in group:
            if len(candidates[at]) >= usual:
                return at
    return best[0]


def _title_block(labels: Sequence[str], below: Sequence[Sequence[str]], width: int) -> bool:
    """A form's labels, with their values beside them or in one short row under them."""
    if any(cell.endswith(":") for cell in labels) and any(map(_FIGURES.fullmatch, labels)):
        return True
    return 2 * len(labels) <= width and sum(len(row) > 1 for row in below) <= 1


def _candidates(rows: Sequence[Sequence[str]]) -> dict[int, list[str]]:
    found: dict[int, list[str]] = {}
    for at, row in enumerate(rows):
        if filled := [cell for cell in map(str.strip, row) if cell]:
            found[at] = filled
            if len(found) == SEARCHED:
                break
    return found


def _known_in(row: Sequence[str], known: Set[str]) -> int:
    return len(known & set(map(heading_key, row)))
