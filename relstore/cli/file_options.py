"""The options of every command that reads a table."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from relstore.sheets import ReadOptions

Maps = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar="FIELD=HEADING",
        help="Read a field from this column; A|B for either heading. May be repeated.",
    ),
]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="FIELD=VALUE", help="Give every row this value. May be repeated."
    ),
]
Wheres = Annotated[
    list[str] | None,
    typer.Option(
        "--where", metavar="HEADING=VALUE", help="Read only the rows that match. May be repeated."
    ),
]
Dates = Annotated[
    str | None,
    typer.Option("--dates", metavar="dmy|mdy", help="Day or month first, where both would fit."),
]
DecimalMark = Annotated[
    str | None,
    typer.Option(
        "--decimal", metavar="point|comma", help="The decimal mark, where both would fit."
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="As utf-8 or cp1251. Default: detected."),
]
Sheets = Annotated[
    list[str] | None,
    typer.Option(
        "--sheet", metavar="NAME", help="Read only this sheet of a workbook. May be repeated."
    ),
]


def read_options(
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheets: Sheets = None,
) -> "ReadOptions":
    from relstore.sheets import ReadOptions

    return ReadOptions(maps or (), sets or (), wheres or (), dates, decimal, encoding, sheets or ())
