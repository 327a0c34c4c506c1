"""One table, written in random dialects by the csv module and strftime, reads back the same."""

import csv
import io
import random
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from relstore.errors import RelstoreError

UKRAINIAN = ["Знос колодок; заміна", 'Витік "повітря"', "Тріщина, ресора", "Двигун\nне працює"]
GERMAN = ["Tür schließt nicht", 'Schlauch 5", undicht', "Öl; Kühler | prüfen"]
POLISH = ["Wymiana łożyska", "Pęknięty wąż, wyciek", "Światła; żarówka"]
PLAIN = ["=1+1", "Total loss", "a\tb", "007", None]
ENCODINGS = {
    **dict.fromkeys(["utf-8", "utf-8-sig", "utf-16", "utf-16-le"], UKRAINIAN + GERMAN + POLISH),
    "cp1251": UKRAINIAN,
    "cp1252": GERMAN,
    "cp1250": POLISH,
}
DATES = {
    "%Y-%m-%d %H:%M": None,
    "%Y-%m-%dT%H:%M:%S": None,
    "%d %b %Y %H:%M": None,
    "%d.%m.%Y %H:%M": "dmy",
    "%d/%m/%y %H:%M:%S": "dmy",
    "%m/%d/%Y %I:%M %p": "mdy",
    "%m-%d-%Y %H:%M": "mdy",
}
MARKS = [(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (",", "\xa0")]


def make_records(rng, texts):
    return [
        {
            "equipment": rng.choice(["007", "B-12", "0412", "1.10"]),
            "occurred_at": datetime(2020, 1, 1) + timedelta(minutes=rng.randrange(2_000_000)),
            "kind": rng.choice(["failure", "preventive"]),
            "meter": rng.choice([rng.randrange(300_000), rng.randrange(80_000) / 8]),
            "cost": rng.choice([None, Decimal(rng.randrange(1, 10**7)) / 100]),
            "open": rng.choice([True, False, None]),
            "description": rng.choice(texts + PLAIN),
        }
        for _ in range(rng.choice([2, 3, 8, 40]))
    ]


def write(rng, records, date_format, mark, group):
    def number(value, digits):
        return f"{value:,{digits}}".translate({ord("."): mark, ord(","): group})

    flags = rng.choice([("no", "yes"), ("FALSE", "TRUE"), ("0", "1")])
    money = rng.choice(["{}", "${}", "{} EUR"])
    spell = {
        "occurred_at": lambda value: value.strftime(date_format),
        "kind": rng.choice([str, str.upper, str.title]),
        "meter": lambda value: number(value, ""),
        "cost": lambda value: money.format(number(value, ".2f")),
        "open": flags.__getitem__,
    }
    names = rng.sample(list(records[0]), len(records[0]))
    header = list(map(rng.choice([str, str.upper, lambda n: n.replace("_", " ").title()]), names))
    rows = [
        ["" if record[name] is None else spell.get(name, str)(record[name]) for name in names]
        for record in records
    ]
    for extra in (header, [], [""] * len(names)):
        if rng.random() < 0.2:
            rows.insert(rng.randrange(1, len(rows)), extra)
    if rng.random() < 0.4:
        total = sum(record["cost"] or 0 for record in records)
        cells = {"kind": rng.choice(["Total", "Grand total:"]), "cost": spell["cost"](total)}
        rows.append([cells.get(name, "") for name in names])
    titles = rng.choice([[], [["Failure log, depot 4; 2024"], []], [["Printed", "25.03.2024"]]])
    pad = rng.choice(["", "", " "])
    separator = rng.choice(",;\t|")
    out = io.StringIO(newline="")
    end = rng.choice(["\n", "\r\n", "\r"])
    if rng.random() < 0.1:
        out.write(f"sep={separator}{end}")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    for row in [*titles, header, *rows]:
        line = io.StringIO(newline="")
        csv.writer(line, delimiter=separator, quoting=quoting).writerow(cell + pad for cell in row)
        out.write(line.getvalue().removesuffix("\r\n") + end)
    return out.getvalue()


@pytest.mark.parametrize("seed", range(30, 40))
def test_any_dialect_gives_the_same_values(read, seed):
    rng = random.Random(seed)
    asked = 0
    for _ in range(60):
        encoding, date_format = rng.choice(list(ENCODINGS)), rng.choice(list(DATES))
        mark, group = rng.choice(MARKS)
        records = make_records(rng, ENCODINGS[encoding])
        text = write(rng, records, date_format, mark, group)
        settled = {"dates": DATES[date_format], "decimal": "point" if mark == "." else "comma"}
        try:
            found, message = read(text.encode(encoding)), None
        except RelstoreError as error:
            found, message = read(text.encode(encoding), **settled), str(error)
        if message:
            # Only a short table can lack the cell that settles a column.
            assert "is ambiguous" in message, text
            assert len(records) < 40, text
            asked += 1
        elif mark == "," and any("usual in a file with commas" in w for w in found.warnings):
            # 113.842 between commas is the very text that a decimal point gives: only a warning
            # can tell the user, and its option must give the right values.
            assert any("add --decimal comma" in w for w in found.warnings), text
            found = read(text.encode(encoding), decimal="comma")
            asked += 1
        assert found.faults == [], text
        expected = {name: [record[name] for record in records] for name in records[0]}
        assert found.columns == expected, text
    assert asked < 15
