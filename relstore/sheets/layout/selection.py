"""Choosing the sheets of a workbook that hold the table."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain

from relstore.errors import RelstoreError
from relstore.sheets.formats.cells import FORM_LISTS, Book, Cell, Sheet, Tab, sheet_place, text_of
from relstore.sheets.formats.limits import check_length
from relstore.sheets.layout.filters import where_columns
from relstore.sheets.layout.grid import Grid, gather
from relstore.sheets.layout.header import SEARCHED, find_header
from relstore.sheets.layout.merged import join_header
from relstore.sheets.matching.headings import (
    choose_columns,
    find_column,
    heading_key,
    known_headings,
)
from relstore.sheets.options import Request
from relstore.spelling import fold, listed, nearest, shown

_BLOCK = 500  # rows
_SUMMARY = re.compile(
    r"\b(?:summary|totals?|pivot|зведен\w+|підсум\w+|разом|в?сього|свод|сводн\w+|сводка|итог\w*)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class _Candidate:
    name: str
    position: int
    source: str
    sheet: Sheet
    top: list[list[str]]  # the first rows as text
    header: int

    @property
    def headings(self) -> list[str]:
        return [cell.strip() for cell in self.top[self.header]]


def sheet_grids(
    book: Book, source: str, request: Request, picked: Sequence[str], warnings: list[str]
) -> tuple[list[tuple[Grid, Request]], list[str]]:
    """Each sheet that holds the table with the request as it applies there, and those skipped."""
    known = known_headings(request)
    wanted = {_tab_named(name, book.tabs, source).name for name in picked}
    candidates: list[_Candidate] = []
    skipped: dict[str, str] = {}  # name -> why
    for position, tab in enumerate(book.tabs, 1):
        place = sheet_place(source, tab.name) if len(book.tabs) > 1 else source
        if wanted and tab.name not in wanted:
            skipped[tab.name] = "not picked"
        elif tab.hidden and not wanted:
            skipped[tab.name] = "drop-down lists" if tab.name == FORM_LISTS else "hidden"
        elif found := _candidate(tab, position, place, known):
            candidates.append(found)
        elif wanted:
            raise RelstoreError(f"{place} is empty. Pick another sheet with --sheet.")
        else:
            skipped[tab.name] = "empty"
    hidden = [shown(name) for name, why in skipped.items() if why == "hidden"]
    said = f"Hidden sheets are read only if --sheet names them: {listed(hidden)}." if hidden else ""
    if not candidates:
        raise RelstoreError(f"{source} is empty. {said or 'Give a table with a row of headings.'}")

    held: list[tuple[_Candidate, Request]] = []
    misses: list[tuple[_Candidate, RelstoreError]] = []
    for candidate in candidates:
        try:
            held.append((candidate, _request_for(candidate, candidates, request)))
        except RelstoreError as error:
            if wanted:
                raise
            misses.append((candidate, error))
    if not held:
        _, closest = max(misses, key=lambda miss: len(_keys(miss[0]) & known))
        names = listed([shown(tab.name) for tab in book.tabs], 60)
        others = f" No sheet holds the table. The sheets are: {names}." if book.tabs[1:] else ""
        raise RelstoreError(f"{closest}{others} {said}".strip())
    logs = [pair for pair in held if not _SUMMARY.search(pair[0].name)]
    if logs and not wanted:
        for name in (x.name for x, _ in held if _SUMMARY.search(x.name)):
            skipped[name] = "a summary"
            warnings.append(
                f"{source}: the sheet {shown(name)} was NOT read, since a summary would count the "
                "other sheets' records twice. If it has records of its own, pick it with --sheet."
            )
        held = logs
    if len(held) > 1 and not wanted:
        names = listed([shown(candidate.name) for candidate, _ in held], 60)
        warnings.append(f"{source}: read the sheets {names}. To read only some, add --sheet NAME.")
    warnings += _skip_warnings(source, [candidate for candidate, _ in held], misses, known)
    warnings += [f"{source}: {said}"] if hidden else []
    skipped |= {candidate.name: "does not hold the table" for candidate, _ in misses}
    grids = [(_grid(candidate, known, warnings), own) for candidate, own in held]
    return grids, [f"{shown(t.name)} ({skipped[t.name]})" for t in book.tabs if t.name in skipped]


def _tab_named(name: str, tabs: Sequence[Tab], source: str) -> Tab:
    alike = (tab for tab in tabs if fold(tab.name) == fold(name))
    if found := next(chain((tab for tab in tabs if tab.name == name), alike), None):
        return found
    guess = nearest(name, [tab.name for tab in tabs])
    hint = f" Did you mean {shown(guess)}?" if guess else ""
    names = listed([shown(tab.name) + " (hidden)" * tab.hidden for tab in tabs], 60)
    raise RelstoreError(
        f"--sheet: {source} has no sheet {shown(name)}.{hint} Its sheets are: {names}."
    )


def _candidate(tab: Tab, position: int, source: str, known: Set[str]) -> _Candidate | None:
    sheet = tab.load()
    top: list[list[str]] = []
    filled = 0
    for number, row in enumerate(sheet.rows, 1):
        top.append(_texts(row, number, source))
        filled += any(map(str.strip, top[-1]))
        if filled > SEARCHED:
            break
    header = find_header(top, known)
    if header is None:
        return None
    header = join_header(top, header, sheet.merges, known)
    return _Candidate(tab.name, position, source, sheet, top, header)


def _texts(row: Sequence[Cell], number: int, source: str) -> list[str]:
    texts = list(map(text_of, row))
    check_length(max(map(len, texts), default=0), f"{source}, row {number}")
    return texts


def _request_for(candidate: _Candidate, others: Sequence[_Candidate], request: Request) -> Request:
    """Raises if the sheet does not hold the table. It may lack a column that is optional."""
    headings = candidate.headings
    optional = {field.name for field in request.fields if not field.required}
    maps = {
        name: wanted
        for name, wanted in request.maps.items()
        if name not in optional
        or find_column(headings, wanted) is not None
        or all(find_column(other.headings, wanted) is None for other in others)
    }
    # No other column stands in for a mapped one: the user may have mapped to avoid just that.
    fields = [
        f
        for f in request.fields
        if f.name in maps or f.name not in request.maps or f.name in request.sets
    ]
    own = replace(request, maps=maps, fields=fields)
    chosen = choose_columns(headings, own, candidate.source)
    if not chosen and len(others) > 1:
        raise RelstoreError(
            f"{candidate.source} has no column for any field. Add --map FIELD=HEADING."
        )
    where_columns(Grid(candidate.source, headings, []), own.wheres, chosen)
    return own


def _keys(candidate: _Candidate) -> set[str]:
    return set(map(heading_key, candidate.headings)) - {""}


def _skip_warnings(
    source: str,
    held: Sequence[_Candidate],
    misses: Sequence[tuple[_Candidate, RelstoreError]],
    known: Set[str],
) -> Iterator[str]:
    unlike = []
    for candidate, error in misses:
        keys = _keys(candidate)
        count = sum(any(cell != "" for cell in row) for row in candidate.sheet.rows)
        name = f"{shown(candidate.name)} ({count:,} row{'s' * (count != 1)})"
        if len(keys & known) > 1 or any(2 * len(keys & _keys(x)) >= len(_keys(x)) for x in held):
            yield f"{source}: the sheet {name} looks like the table, but was NOT read. {error}"
        else:
            unlike.append(name)
    if unlike:
        yield f"{source}: skipped sheets that lack the table's headings: {listed(unlike, 60)}."


def _grid(candidate: _Candidate, known: Set[str], warnings: list[str]) -> Grid:
    rows, top, source = candidate.sheet.rows, candidate.top, candidate.source
    rest = (
        [_texts(row, number, source) for number, row in enumerate(rows[at : at + _BLOCK], at + 1)]
        for at in range(len(top), len(rows), _BLOCK)
    )
    top[candidate.header] += [""] * (max(map(len, rows)) - len(top[candidate.header]))
    grid = gather(chain([top], rest), known, source, warnings, candidate.header)
    grid.sheet, grid.name, grid.position = candidate.sheet, candidate.name, candidate.position
    if candidate.sheet.caution:
        warnings.append(f"{source}: {candidate.sheet.caution}")
    return grid
