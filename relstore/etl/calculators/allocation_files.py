"""A table of subsystems, read as the matter of an allocation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relstore.errors import Fault, RelstoreError
from relstore.etl.calculators.bad_rows import refuse_any, with_own_faults
from relstore.etl.calculators.one_unit import to_one_unit
from relstore.life import Model, model
from relstore.measures import ANY
from relstore.planning.redundancy import Choice, Subsystem
from relstore.planning.redundancy.problem import loss_of
from relstore.sheets import Field, Readable, ReadOptions, Table, read_table
from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.headings import choose_columns, heading_key, known_headings
from relstore.sheets.options import make_request
from relstore.spelling import fold, listed, nearest, shown

_STANDBY = dict.fromkeys(("hot", "active", "гарячий", "горячий"), "hot") | dict.fromkeys(
    ("cold", "холодний", "холодный"), "cold"
)
_LIVES = ("failure_rate", "mtbf", "reliability", "scale")
_AGES = ("mtbf", "scale")
_FIELDS = (
    Field("subsystem", required=True),
    Field("choice"),
    *(Field(name, "number", measure=ANY if name in _AGES else "") for name in (*_LIVES, "shape")),
    Field("cost", "number", required=True),
    Field("standby", "choice", choices=_STANDBY),
)
_FIGURE = re.compile(r"\+?[\d.,][\d\s.,']*(?:[eE][-+]?\d+)?")
_SMALLEST, _LARGEST = 1e-30, 1e30


@dataclass(frozen=True)
class Asked:
    """What the command line says of all subsystems."""

    standby: str | None
    max_spares: int
    mission: float | None
    limited: Sequence[str]


@dataclass(frozen=True)
class Matter:
    source: str
    subsystems: tuple[Subsystem, ...]
    resources: tuple[str, ...]
    warnings: list[str]


def resource_named(name: str, resources: Sequence[str], source: str) -> str:
    for resource in resources:
        if heading_key(resource) == heading_key(name):
            return resource
    guess = nearest(name, resources)
    hint = f" Did you mean {shown(guess)}?" if guess else ""
    raise RelstoreError(
        f"--limit: {source} has no resource {shown(name)}.{hint} "
        f"Its resources are: {listed([shown(each) for each in resources])}."
    )


def read_allocation_file(path: Readable, options: ReadOptions, asked: Asked) -> Matter:
    """Refuses the file, and lists every bad row, if there is any."""
    others: list[str] = []

    def further(grids: Sequence[Grid]) -> list[Field]:
        others.extend(_other_resources(grids, options, asked.limited))
        return [Field(name, "number", measure=ANY) for name in others]

    table = read_table(path, _FIELDS, options, further=further)
    for fields in (_AGES, *([name] for name in others)):
        to_one_unit(table, fields)
    resources = ("cost", *others)
    _check_columns(table, asked)
    names = [*(field.name for field in _FIELDS), *others]
    blank = [None] * len(table.rows)
    rows = [
        dict(zip(names, cells, strict=True))
        for cells in zip(*(table.columns.get(name, blank) for name in names), strict=True)
    ]
    found = [*_row_faults(table, rows, resources, asked), *_clashes(rows, asked)]
    refuse_any(table, with_own_faults(table, found))

    timed = any(row["reliability"] is None for row in rows)
    if timed and asked.mission is None:
        raise RelstoreError(
            f"{table.source} gives lives or rates, so the length of the mission is needed. Give "
            "it in their unit, as --mission 10000."
        )
    subsystems: dict[str, Subsystem] = {}
    for row in rows:
        cold = (row["standby"] or asked.standby) == "cold"
        new = Subsystem(row["subsystem"], (), cold, asked.max_spares)
        known = subsystems.get(fold(new.name), new)
        choice = Choice(row["choice"] or "", _life(row), tuple(row[name] for name in resources))
        subsystems[fold(new.name)] = replace(known, choices=(*known.choices, choice))
    warnings = [*table.warnings, *_assumptions(table, rows, asked)]
    return Matter(table.source, tuple(subsystems.values()), resources, warnings)


def _other_resources(
    grids: Sequence[Grid], options: ReadOptions, limited: Sequence[str]
) -> list[str]:
    """The headings that are no field's, and are limited or have a number in every row."""
    request = make_request(_FIELDS, replace(options, wheres=()))
    known = known_headings(request)
    others: dict[str, str] = {}
    for grid in grids:
        taken = set(choose_columns(grid.headings, request, grid.source).values())
        for at, (heading, cells) in enumerate(zip(grid.headings, grid.columns, strict=True)):
            name = heading_key(heading)
            wanted = all(map(_FIGURE.fullmatch, cells)) or name in map(heading_key, limited)
            if name and name not in known and at not in taken and wanted:
                others.setdefault(name, heading)
    return list(others.values())


def _check_columns(table: Table, asked: Asked) -> None:
    if not table.rows:
        raise RelstoreError(f"{table.source} gives no subsystem. Give a row for each.")
    if not any(name in table.columns for name in _LIVES):
        raise RelstoreError(
            f"{table.source} has no column of lives. Give failure_rate, mtbf, reliability, or "
            "shape and scale; or say which column to read, as in --map mtbf=HEADING."
        )
    if "standby" not in table.columns and asked.standby is None:
        raise RelstoreError(
            "Say whether spares wear while they wait (--standby hot) or not (--standby cold), "
            f"or give {table.source} a standby column."
        )


def _row_faults(
    table: Table, rows: list[dict[str, Any]], resources: Sequence[str], asked: Asked
) -> Iterator[Fault]:
    for i, row in enumerate(rows):
        given = [name for name in _LIVES if table.text(name, i).strip()]
        if row["shape"] is not None and "scale" not in given:
            yield Fault(i, "shape", "given without a scale", "give the Weibull scale too")
        elif row["shape"] is None and "scale" in given:
            yield Fault(i, "shape", "blank beside a scale", "give the Weibull shape too")
        elif not given:
            yield Fault(
                i, "", "no life", "give failure_rate, mtbf, reliability, or shape and scale"
            )
        if len(given) > 1:
            yield Fault(i, given[1], f"given as well as {given[0]}", "keep one of them")
        if row["reliability"] is not None and not 0 < row["reliability"] <= 1:
            yield Fault(i, "reliability", "not a probability", "give one above 0 and up to 1")
        if row["shape"] is not None and not 0.1 <= row["shape"] <= 100:
            yield Fault(i, "shape", "out of range", "give a shape from 0.1 to 100")
        for name in ("mtbf", "scale"):
            if row[name] is not None and not _SMALLEST <= row[name] <= _LARGEST:
                yield Fault(i, name, "out of range", "give a life above 0")
        for name in ("failure_rate", *resources):
            if row[name] is None and name in resources:
                yield Fault(i, name, "blank", "give what one unit takes, or 0")
            elif row[name] and not _SMALLEST <= row[name] <= _LARGEST:
                cause = "negative" if row[name] < 0 else "out of range"
                yield Fault(i, name, cause, "give 0, or a number from 1e-30 to 1e30")
        if row["standby"] is None and asked.standby is None:
            yield Fault(i, "standby", "blank", "write hot or cold, or give --standby for the rest")


def _clashes(rows: list[dict[str, Any]], asked: Asked) -> Iterator[Fault]:
    seen, standbys = set(), dict[str, str]()
    for i, row in enumerate(rows):
        if row["subsystem"] is None:
            continue
        name, choice = fold(row["subsystem"]), fold(row["choice"] or "")
        if (name, choice) in seen:
            mend = "remove the row, or give each row of the subsystem its own name under choice"
            yield Fault(i, "choice" if choice else "subsystem", "given twice", mend)
        seen.add((name, choice))
        standby = row["standby"] or asked.standby
        if standby and standbys.setdefault(name, standby) != standby:
            cause = "not as in the subsystem's first row"
            yield Fault(i, "standby", cause, "write the same for all its choices")


def _life(row: dict[str, Any]) -> Model | float:
    if row["reliability"] is not None:
        return loss_of(row["reliability"])
    if row["scale"] is not None:
        return model("weibull", shape=row["shape"], scale=row["scale"])
    if row["failure_rate"] == 0:
        return 0.0
    return model("exponential", mean=row["mtbf"] or 1 / row["failure_rate"])


def _assumptions(table: Table, rows: list[dict[str, Any]], asked: Asked) -> Iterator[str]:
    fixed = [row for row in rows if row["reliability"] is not None]
    if any((row["standby"] or asked.standby) == "cold" for row in fixed):
        yield (
            "Cold spares need more than a reliability, so a constant failure rate is assumed. "
            "For a part that wears, give shape and scale."
        )
    if asked.standby and any(row["standby"] not in (None, asked.standby) for row in rows):
        yield f"{table.source}: the standby column overrides --standby where it is filled."
