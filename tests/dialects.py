"""Saves one table in the many ways in which people save theirs. It shares no code with the reader.

A table is a list of rows, each a dict of plain values. `Coded`, `Money` and `Measured` mark the
values that a dialect may write in its own words.
"""

import csv
import io
import random
import zipfile
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

LANGUAGES = ("en", "uk", "ru")
MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "uk": "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
    "ru": "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
}
TITLES = {"en": "Depot log for 2024", "uk": "Журнал за 2024 рік", "ru": "Журнал за 2024 год"}
TOTALS = {"en": "Total", "uk": "Разом", "ru": "Итого"}
UNITS = {"km": ("km", "км", "км"), "h": ("h", "год", "ч"), "t": ("t", "т", "т")}
WORDS = {
    "yes": ("Yes", "так", "да"),
    "no": ("No", "ні", "нет"),
    "failure": ("Failure", "відмова", "отказ"),
    "preventive": ("Preventive", "планове ТО", "плановое ТО"),
    "replace": ("Replace", "заміна", "замена"),
    "repair": ("Repair", "ремонт", "ремонт"),
    "completed": ("Completed", "завершено", "завершена"),
    "aborted": ("Aborted", "перервано", "прервана"),
    "weather": ("Weather", "погода", "погода"),
    "km": UNITS["km"],
}
HEADINGS = {
    "equipment": ("Equipment", "Обладнання", "Оборудование"),
    "fleet": ("Fleet", "Парк", "Парк"),
    "subsystem": ("Subsystem", "Підсистема", "Подсистема"),
    "description": ("Description", "Опис", "Описание"),
    "cost": ("Cost", "Вартість", "Стоимость"),
    "meter": ("Odometer", "Пробіг", "Пробег"),
    "occurred_at": ("Failure date", "Дата відмови", "Дата отказа"),
    "restored_at": ("Restored", "Дата відновлення", "Дата восстановления"),
    "read_at": ("Date", "Дата", "Дата"),
    "part": ("Part", "Запчастина", "Запчасть"),
    "vessel": ("Vessel", "Судно", "Судно"),
    "currency": ("Currency", "Валюта", "Валюта"),
}


class Coded(str):
    pass


class Money(float):
    pass


@dataclass(frozen=True)
class Measured:
    value: float
    unit: str


@dataclass(frozen=True)
class Dialect:
    container: str = "csv"
    language: str = "en"
    own_headings: bool = False
    encoding: str = "utf-8"
    separator: str = ","
    sep_line: bool = False
    line_end: str = "\n"
    decimal: str = "."
    thousands: str = ""
    currency: str = "{}"
    units: bool = False
    dates: str = "%Y-%m-%d"
    clock: str = "%H:%M"
    typed: bool = False  # a workbook's numbers and dates are not text
    title: bool = False
    gaps: bool = False
    again: bool = False  # the headings are repeated, on a second sheet if there can be one
    total: bool = False
    spaces: bool = False

    @classmethod
    def drawn(cls, seed):
        draw = random.Random(seed)
        pick, chance = draw.choice, lambda: draw.random() < 0.4
        decimal = pick(".,")
        return cls(
            container=pick(["csv", "csv", "csv", "xlsx", "xls", "ods"]),
            language=pick(LANGUAGES),
            own_headings=draw.random() < 0.7,
            encoding=pick(["utf-8", "utf-8-sig", "utf-16", "cp1251"]),
            separator=pick(",;\t|"),
            sep_line=draw.random() < 0.2,
            line_end=pick(["\n", "\r\n", "\r"]),
            decimal=decimal,
            thousands=pick(["", " ", "\u00a0", "," if decimal == "." else "."]),
            currency=pick(["{}", "€{}", "{} €", "{} EUR"]),
            units=chance(),
            dates=pick(
                ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "named", "serial"]
            ),
            clock=pick(["%H:%M", "%H:%M:%S", "%I:%M %p"]),
            typed=draw.random() < 0.6,
            **{name: chance() for name in ("title", "gaps", "again", "total", "spaces")},
        )

    def said(self, words):
        return words[LANGUAGES.index(self.language)]

    def save(self, rows, stem):
        """Write the table, and return the file's path."""
        path = stem.with_suffix(f".{self.container}")
        sheets = self._sheets(rows)
        if self.container == "csv":
            path.write_bytes(self._text([row for sheet in sheets for row in sheet]))
        else:
            {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[self.container](path, sheets)
        return path

    def _sheets(self, rows):
        fields = list(rows[0])
        heading = [
            self.said(HEADINGS[x]) if self.own_headings and x in HEADINGS else x for x in fields
        ]
        body = [[self._cell(row[x]) for x in fields] for row in rows]
        half = len(body) // 2 if self.again and len(body) > 1 else len(body)
        sheets = [[heading, *part] for part in (body[:half], body[half:]) if part]
        if self.total and (summed := [x for x in fields[1:] if isinstance(rows[0][x], Money)]):
            own = rows if self.container == "csv" else rows[half:] or rows
            sums = {x: self._cell(Money(round(sum(r[x] or 0 for r in own), 2))) for x in summed}
            sheets[-1].append([TOTALS[self.language], *(sums.get(x, "") for x in fields[1:])])
        blank = [""] * len(fields)
        if self.gaps:
            sheets[0].insert(2, blank)
        if self.title:
            sheets[0][:0] = [[TITLES[self.language], *blank[1:]], blank]
        return [[["", *row] if self.gaps else row for row in sheet] for sheet in sheets]

    def _cell(self, value):
        typed = self.typed and self.container != "csv"
        if isinstance(value, Measured):
            if self.units:
                return f"{self._number(value.value)} {self.said(UNITS[value.unit])}"
            value = value.value
        if value is None:
            return ""
        if isinstance(value, str):
            text = self.said(WORDS[value]) if isinstance(value, Coded) else value
            return f" {text}  " if self.spaces else text
        if typed:
            return value
        if isinstance(value, date):
            return self._moment(value)
        number = self._number(value)
        return self.currency.format(number) if isinstance(value, Money) else number

    def _number(self, value):
        # Two decimals say which sign is the decimal mark, as a ledger's columns do.
        text = f"{value:,.2f}" if isinstance(value, float) else str(value)
        return text.translate({ord(","): self.thousands, ord("."): self.decimal})

    def _moment(self, value):
        timed = isinstance(value, datetime)
        if self.dates == "serial":
            whole = value if timed else datetime(value.year, value.month, value.day)
            days = (whole - datetime(1899, 12, 30)) / timedelta(days=1)
            return f"{days:.12g}".replace(".", self.decimal)
        if self.dates == "named":
            day = f"{value.day} {MONTHS[self.language].split()[value.month - 1]} {value.year}"
        else:
            day = value.strftime(self.dates)
        return f"{day} {value.strftime(self.clock)}" if timed else day

    def _text(self, rows):
        text = io.StringIO()
        if self.sep_line:
            text.write(f"sep={self.separator}{self.line_end}")
        csv.writer(text, delimiter=self.separator, lineterminator=self.line_end).writerows(rows)
        return text.getvalue().encode(self.encoding)


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != "")


def _xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        dated = book.add_format({"num_format": "dd.mm.yyyy hh:mm"})
        book.add_worksheet("Notes").write(0, 0, "Filled in by the workshop")
        for rows in sheets:
            sheet = book.add_worksheet()
            for r, c, cell in _cells(rows):
                sheet.write(r, c, cell, dated if isinstance(cell, date) else None)


def _xls(path, sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm")
    for number, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"Аркуш{number}")
        for r, c, cell in _cells(rows):
            sheet.write(r, c, cell, *[dated] * isinstance(cell, date))
    book.save(str(path))


def _ods(path, sheets):
    def cell(value):
        if value == "":
            return "<table:table-cell/>"
        if isinstance(value, str):
            start = '<table:table-cell office:value-type="string">'
            return f"{start}<text:p>{escape(value)}</text:p></table:table-cell>"
        if isinstance(value, date):
            held = f'office:value-type="date" office:date-value="{value.isoformat()}"'
        else:
            held = f'office:value-type="float" office:value="{value + 0}"'
        return f"<table:table-cell {held}/>"

    def table(number, rows):
        body = "".join(f"<table:table-row>{''.join(map(cell, x))}</table:table-row>" for x in rows)
        return f'<table:table table:name="Sheet{number}">{body}</table:table>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    tables = "".join(table(*each) for each in enumerate(sheets, 1))
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        book.writestr(
            "content.xml",
            f'<?xml version="1.0" encoding="UTF-8"?><office:document-content {spaces}>'
            f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
            "</office:document-content>",
        )
