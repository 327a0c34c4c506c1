"""`relstore fit`"""

from typing import Annotated

import typer

from relstore.answers.values import ages_of, confidence_level
from relstore.cli.file_options import (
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


def fit(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A table or workbook; - for standard input.")
    ],
    at: Ages = None,
    confidence: Confidence = 0.9,
    shape: Annotated[
        float | None,
        typer.Option(metavar="B", help="Also fit a Weibull of this known shape (Weibayes)."),
    ] = None,
    plot: Plot = None,
    maps: Maps = None,
    sets: Sets = None,
    wheres: Wheres = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheets: Sheets = None,
    _db: UnusedDb = None,
    as_json: AsJson = False,
) -> None:
    """Fit life distributions to a table of ages. Needs no store.

    The columns are time, and optionally status (failed or suspended), count, entry (the age when
    observation began) and time_upper (the failure lies between time and this). --plot draws
    a probability plot.

    Example: relstore fit hoses.csv --map time=Hours --at 500,1000
    """
    from relstore.answers.fit import fit_table
    from relstore.cli.fit.output import print_results

    ages, level = ages_of(at or []), confidence_level(confidence)
    check_pictures(plot)
    options = read_options(maps, sets, wheres, None, decimal, encoding, sheets)
    with shown_progress("Fitting"):
        found, selected, heading = fit_table(file, options, ages, level, shape)
    warnings = found["warnings"]
    if plot is not None and selected is None:
        warnings.append(f"No model has an estimate, so {plot} was not drawn.")
    elif plot is not None and selected is not None:
        from relstore.cli.fit.plot import save_plot

        save_plot(selected, level, heading, plot)
        say(f"Wrote {plot}")
    if as_json:
        print_json(found)
    else:
        print_results(found)
    warn(warnings)
