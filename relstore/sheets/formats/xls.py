"""What calamine does not tell of an .xls sheet: its errors and number formats ([MS-XLS])."""

from collections.abc import Iterator
from struct import pack, unpack_from

from relstore.sheets.formats.cells import PERCENT_FORMATS, Marks, dresses

_BOF, _EOF, _FILE_PASS, _DATE_MODE, _SHEET, _FORMAT, _XF = 0x809, 0xA, 0x2F, 0x22, 0x85, 0x41E, 0xE0
_FORMULA, _BOOL_ERROR, _NUMBER, _RK, _MANY_RK, _LABEL, _SHARED = (
    6,
    0x205,
    0x203,
    0x27E,
    0xBD,
    0x204,
    0xFD,
)
_CELLS = {_FORMULA, _BOOL_ERROR, _NUMBER, _RK, _MANY_RK, _LABEL, _SHARED}
_DIMENSIONS, _STRINGS = 0x200, 0xFC
_BIFF8 = 0x600
_ROWS, _COLUMNS = 65_536, 256
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


def _number(kind: int, body: bytes, at: int) -> float:
    """The number in a cell's record; 0 if it holds none."""
    if kind in (_NUMBER, _FORMULA):
        return float(unpack_from("<d", body, at)[0])  # a formula's other results are NaN
    if kind not in (_RK, _MANY_RK):
        return 0
    (bits,) = unpack_from("<i", body, at)
    number: float = bits >> 2 if bits & 2 else unpack_from("<d", pack("<ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else number


class Xls:
    def __init__(self, stream: bytes) -> None:
        self._stream = stream
        self._starts: list[int] = []
        self._from_1904 = self.encrypted = False
        codes = dict(PERCENT_FORMATS)
        styles: list[int] = []
        for kind, body in self._records(0):
            if kind == _FILE_PASS:
                self.encrypted = True
                break
            if kind == _DATE_MODE:
                self._from_1904 = body[0] == 1
            elif kind == _SHEET:
                self._starts += unpack_from("<I", body)
            elif kind == _STRINGS and unpack_from("<I", body, 4)[0] > len(stream):
                raise ValueError("more strings than bytes")
            elif kind == _XF:
                styles += unpack_from("<H", body, 2)
            elif kind == _FORMAT:
                codes[unpack_from("<H", body)[0]] = self._format(body)
        self._formats = {at: codes[x] for at, x in enumerate(styles) if dresses(codes.get(x, ""))}

    def marks(self) -> list[Marks]:
        """For each sheet, in order."""
        return [self._scan(start) for start in self._starts]

    def _scan(self, start: int) -> Marks:
        marks = Marks(from_1904=self._from_1904)
        empty = set()
        for kind, body in self._records(start):
            if kind == _DIMENSIONS:  # calamine reserves memory by these
                top, bottom, left, right = unpack_from("<IIHH" if len(body) > 12 else "<4H", body)
                if (
                    bottom
                    and right
                    and not (top <= bottom <= _ROWS and left <= right <= _COLUMNS + 1)
                ):
                    raise ValueError("the sheet has no such size")
            if kind not in _CELLS:
                continue
            row, column = unpack_from("<HH", body)
            if column >= _COLUMNS:
                raise ValueError("a cell lies outside the sheet")
            for step in range((len(body) - 6) // 6 if kind == _MANY_RK else 1):
                if code := self._formats.get(unpack_from("<H", body, 4 + 6 * step)[0]):
                    marks.formats[row, column + step] = code
                if (number := _number(kind, body, 6 + 6 * step)) < 0:
                    marks.negatives[row, column + step] = number
            if kind == _BOOL_ERROR and body[7]:
                marks.texts[row, column] = _ERRORS.get(body[6], "#VALUE!")
            elif kind == _FORMULA:
                result = body[6] if body[12:14] == b"\xff\xff" else None
                empty.add(result == _EMPTY_RESULT)
                if result == _ERROR_RESULT:
                    marks.texts[row, column] = _ERRORS.get(body[8], "#VALUE!")
        if empty == {True}:  # this format cannot tell an empty result from none
            marks.caution = (
                "no formula has a saved result, so all were read as blank. "
                "If they should have values, open the workbook in a spreadsheet and save it."
            )
        return marks

    def _format(self, body: bytes) -> str:
        if unpack_from("<H", self._stream, 4)[0] < _BIFF8:
            return body[3:].decode("latin-1")
        return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")

    def _records(self, at: int) -> Iterator[tuple[int, bytes]]:
        """Those of one part of the stream, less any chart inside it."""
        depth = 0
        while True:
            kind, length = unpack_from("<HH", self._stream, at)
            depth += (kind == _BOF) - (kind == _EOF)
            if depth <= 0:
                return
            if depth == 1:
                yield kind, self._stream[at + 4 : at + 4 + length]
            at += 4 + length
