"""What calamine does not tell of an .xlsx sheet: its errors, bare formulas, formats and extent."""

import posixpath
from contextlib import suppress
from functools import lru_cache
from zipfile import ZipFile

from relstore.sheets.formats.cells import PERCENT_FORMATS, Marks, Uncomputed, dresses, may_be_time
from relstore.sheets.formats.limits import check_range
from relstore.sheets.formats.packed import elements, feed, local, new_parser

_YES = ("1", "true")
_DIGITS = "0123456789"


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = self._elements("xl/workbook.xml")
        links = self._elements("xl/_rels/workbook.xml.rels")
        targets = {link["Id"]: link["Target"] for tag, link in links if tag == "Relationship"}
        self._sheets = {a["name"]: targets[a["id"]] for tag, a in book if tag == "sheet"}
        self._from_1904 = any(a.get("date1904") in _YES for _, a in book)
        self._never_computed = any(a.get("fullCalcOnLoad") in _YES for _, a in book)
        styles = self._styles() if "xl/styles.xml" in self._members else {}
        self._formats = {at: code for at, (_, code) in styles.items() if code and dresses(code)}
        self._timed = {at for at, style in styles.items() if may_be_time(*style)}

    def marks(self, name: str, place: str) -> Marks:
        target = self._sheets[name].lower().lstrip("/")
        member = target if target in self._members else posixpath.normpath(f"xl/{target}")
        scan = _Scan(self._formats, self._timed, place)
        feed(scan.parser, self._archive, self._members[member])
        scan.marks.from_1904 = self._from_1904
        # Some libraries write 0 for every formula, and leave the sums to the spreadsheet.
        if self._never_computed and not scan.computed:
            scan.marks.texts |= scan.zeros
        return scan.marks

    def _elements(self, member: str) -> list[tuple[str, dict[str, str]]]:
        return elements(self._archive, self._members[member])

    def _styles(self) -> dict[str, tuple[int, str | None]]:
        """The number and the code of each style's format."""
        codes = dict(PERCENT_FORMATS)
        styles: list[int] = []
        for tag, attributes in self._elements("xl/styles.xml"):
            if tag == "numFmt":
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            elif tag == "cellXfs":
                styles.clear()  # those before it are named styles, which cells do not refer to
            elif tag == "xf":
                styles.append(int(attributes.get("numFmtId", 0)))
            elif tag == "dxfs":
                break
        return {str(at): (x, codes.get(x)) for at, x in enumerate(styles)}


class _Scan:
    """Only a formula, an error or a time is followed to its end, which keeps plain cells cheap."""

    def __init__(self, formats: dict[str, str], timed: set[str], place: str) -> None:
        self.marks = Marks()
        self.zeros: dict[tuple[int, int], str] = {}
        self.computed = False
        self.parser = new_parser()
        self.parser.StartElementHandler = self._start
        self._formats, self._timed, self._place = formats, timed, place
        self._row = self._column = self._height = self._width = 0
        self._prefix: str | None = None
        self._cell: dict[str, str] = {}
        self._parts: dict[str, list[str]] = {}

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._prefix is None:
            self._prefix = tag.removesuffix(local(tag))
        if self._prefix:  # other prefixes mark extensions, whose formulas belong to no cell
            tag = tag.removeprefix(self._prefix)
        if tag == "c":
            self._cell = attributes
            if reference := attributes.get("r"):
                letters = reference.rstrip(_DIGITS)
                self._row, self._column = int(reference[len(letters) :]), _column(letters)
            else:
                self._column += 1
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag in ("v", "is", "f"):
            self._content(tag)

    def _content(self, tag: str) -> None:
        if self._row > self._height or self._column > self._width:
            self._height, self._width = max(self._row, self._height), max(self._column, self._width)
            check_range(self._height, self._width, self._place)
        if self._formats and (code := self._formats.get(self._cell.get("s", "0"))):
            self.marks.formats[self._row - 1, self._column - 1] = code
        timed = tag == "v" and self._cell.get("s", "0") in self._timed
        if timed or tag == "f" or self._parts or self._cell.get("t") == "e":
            self.parser.CharacterDataHandler = self._parts.setdefault(tag, []).append
            self.parser.EndElementHandler = self._end

    def _end(self, tag: str) -> None:
        if local(tag) != "c":
            return
        at, kind = (self._row - 1, self._column - 1), self._cell.get("t")
        value = "".join(self._parts.get("v", ())).strip()
        if value.startswith("-") and kind in (None, "n"):
            with suppress(ValueError):  # calamine then reads it as text
                self.marks.negatives[at] = float(value)
        if kind == "e":
            self.marks.texts[at] = value or "#VALUE!"
        elif "f" in self._parts:
            self._formula(at, kind, value)
        self._parts = {}
        self.parser.CharacterDataHandler = self.parser.EndElementHandler = None

    def _formula(self, at: tuple[int, int], kind: str | None, value: str) -> None:
        formula = "".join(self._parts["f"]).strip()
        if value == "0":
            self.zeros[at] = Uncomputed(f"={formula}")
        elif value or "is" in self._parts or (kind == "str" and "v" in self._parts):
            self.computed = True
        else:
            self.marks.texts[at] = Uncomputed(f"={formula}")


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**at for at, c in enumerate(letters.upper()[::-1]))
