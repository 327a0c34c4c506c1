import copy
import json
import re
from datetime import date
from string import Formatter

import numpy as np
import pytest

from relstore.etl.findings import KINDS, Findings
from relstore.language import catalogue, speaking, tr
from relstore.phrases import Phrase, decode, encode, join, listed

METER = "The meter fitted by {day} continues from {usage:,.10g} {unit}."
DAY = date(2024, 3, 5)


def ukrainian(phrase):
    stored = json.dumps(encode(phrase))
    with speaking("uk"):
        return decode(json.loads(stored)).local().replace("\u00a0", " ")


def fields(template):
    return {name: spec for _, name, spec, _ in Formatter().parse(template) if name}


def test_numbers_dates_and_units_follow_the_language():
    with speaking("uk"):
        phrase = Phrase(METER, day=DAY, usage=np.float64(12345.5), unit="km")
    assert phrase == "The meter fitted by 2024-03-05 continues from 12,345.5 km."
    assert phrase.local() == phrase
    assert "05.03.2024" in ukrainian(phrase)
    assert ukrainian(phrase).endswith(" 12 345,5 км.")


@pytest.mark.parametrize(
    ("usage", "unit", "english", "local"),
    [
        (1, "d", "1 day.", "1 дн."),
        (30, "d", "30 days.", "30 дн."),
        (1021, "cycles", "1,021 cycles.", "1 021 цикл."),
        (3, "cycles", "3 cycles.", "3 цикли."),
        (np.int64(11), "cycles", "11 cycles.", "11 циклів."),
    ],
)
def test_a_unit_agrees_with_its_number(usage, unit, english, local):
    phrase = Phrase(METER, day=DAY, usage=usage, unit=unit)
    assert phrase.endswith(english)
    assert ukrainian(phrase).endswith(local)


def test_names_stay_as_typed():
    names = ["{unit} 1,5.0", "100%s", "No usage has been observed.", "2024-03-05", "x"]
    phrase = Phrase("Count these before ordering: {names}.", names=listed(names, 4))
    typed = ", ".join(names[:4])
    assert phrase == f"Count these before ordering: {typed} and 1 more."
    assert ukrainian(copy.deepcopy(phrase)).endswith(f": {typed} і ще 1.")


def test_a_template_that_the_catalogue_lacks_stays_wholly_english():
    gone = Phrase("Once said of {day}: {size:,} {unit}.", day=DAY, size=1500, unit="h")
    said = ukrainian(join([gone, "", Phrase("No usage has been observed.")]))
    assert said == "Once said of 2024-03-05: 1,500 h. Напрацювання не зафіксовано."


@pytest.mark.parametrize("code", KINDS)
def test_every_kind_of_finding_speaks_both_languages(code):
    kind = KINDS[code]
    details = {name: 1234 if spec else "Ім'я" for name, spec in fields(kind.message).items()}
    details |= {"day": DAY, "unit": "h"}
    findings = Findings(1)
    findings.add(code, **details)
    (row,) = findings.rows
    assert row["message"] == kind.message.format(**details)
    assert fields(catalogue("uk").gettext(kind.message)) == fields(kind.message)
    with speaking("uk"):
        said = [ukrainian(row["message"]), tr(kind.title), tr(kind.advice)]
    assert not [text for text in said if re.search("[A-Za-z]{2,} [a-z]{2,}", text)]
