"""`relstore fit`"""

from typing import Annotated

import typer

from relstore.answers.values import ages_of, confidence_level
from relstore.cli.common import AsJson, Confidence, UnusedDb, print_json, say
from relstore.cli.file_options import (
    DecimalMark,
    Encoding,
    Maps,
    Sets,
    Sheets,
    Wheres,
    read_options,
)


def fit(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A table or workbook; - for standard input.")
    ],
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="T,...", help="Give P(t) at these ages, as 500,1000."),
    ] = None,
    confidence: Confidence = 0.9,
    shape: Annotated[
        float | None,
        typer.Option(metavar="B", help="Also fit a Weibull of this known shape (Weibayes)."),
    ] = None,
    plot: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Save a probability plot as .png, .svg or .pdf."),
    ] = None,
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
    observation began) and time_upper (the failure lies between time and this).

    Example: relstore fit hoses.csv --map time=Hours --at 500,1000
    """
    from relstore.answers.fit import fit_table
    from relstore.cli.fit_output import print_results

    ages, level = ages_of(at or []), confidence_level(confidence)
    if plot is not None:
        from relstore.reporting.charts.saving import picture_format

        picture_format(plot)
    options = read_options(maps, sets, wheres, None, decimal, encoding, sheets)
    found, selected, heading = fit_table(file, options, ages, level, shape)
    warnings = found["warnings"]
    if plot is not None and selected is None:
        warnings.append(f"No model has an estimate, so {plot} was not drawn.")
    elif plot is not None and selected is not None:
        from relstore.cli.fit_plot import save_plot

        save_plot(selected, level, heading, plot)
        say(f"Wrote {plot}")
    if as_json:
        print_json(found)
    else:
        print_results(found)
    for warning in warnings:
        say(f"Warning: {warning}")
