"""`relstore trend`"""

from typing import Annotated

import typer

from relstore.answers.values import ages_of, confidence_level
from relstore.cli.file_options import (
    Dates,
    DecimalMark,
    Encoding,
    Maps,
    Sets,
    Sheets,
    Wheres,
    read_options,
)
from relstore.cli.options import Ages, AsJson, Confidence, Plot, UnusedDb, check_pictures
from relstore.cli.output import print_json, say, warn
from relstore.cli.progress import shown_progress


def trend(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A table of events and ends of observation; - for standard input."
        ),
    ],
    at: Ages = None,
    confidence: Confidence = 0.9,
    plot: Plot = None,
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    dates: Dates = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheets: Sheets = None,
    _db: UnusedDb = None,
    as_json: AsJson = False,
) -> None:
    """Tell whether repaired units fail more often as they age.

    The file's fields are equipment, time (the unit's age), status (1 an event, 0 the end of
    observation) and, if a row stands for several events, count. --plot draws the mean count.

    Example: relstore trend repairs.csv --at 100,500 --plot trend.png
    """
    from relstore.answers import trend_results
    from relstore.cli import trend_text

    level, ages = confidence_level(confidence), ages_of(at) if at else None
    check_pictures(plot)
    options = read_options(maps, sets, wheres, dates, decimal, encoding, sheets)
    with shown_progress("Fitting"):
        results, warnings = trend_results.study(file, options, ages, level)
    if plot is not None:
        trend_results.plot(results, plot)
        say(f"Wrote {plot}")
    if as_json:
        print_json(trend_results.as_json(results) | {"warnings": warnings})
    else:
        trend_text.print_results(results)
    warn(warnings)
