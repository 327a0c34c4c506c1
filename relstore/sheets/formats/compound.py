"""The streams of a compound file, the container of .xls and of encrypted workbooks ([MS-CFB])."""

from collections.abc import Sequence
from struct import unpack, unpack_from

SIGNATURE = b"\xd0\xcf\x11\xe0"
_LAST_SECTOR = 0xFFFFFFFA  # higher numbers end a chain
_ENTRY = 128
_MINI_SECTOR = 64


class Compound:
    """A damaged file raises ValueError, LookupError or struct.error."""

    def __init__(self, data: bytes) -> None:
        (shift,) = unpack_from("<H", data, 30)
        if shift not in (9, 12):
            raise ValueError("no such sector size")
        self._size = size = 1 << shift
        self._body = body = memoryview(data)[size:]
        count, directory, _, self._cutoff, self._mini, _, more = unpack_from("<7I", data, 44)
        if count * size > len(data):
            raise ValueError("the file is cut short")
        sectors = list(unpack_from("<109I", data, 76))
        while len(sectors) < count:
            *listed, more = unpack_from(f"<{size // 4}I", body, more * size)
            sectors += listed
        self._table = [
            entry
            for at in sectors[:count]
            for entry in unpack_from(f"<{size // 4}I", body, at * size)
        ]
        entries = self._chain(directory)
        self._root: int = unpack_from("<I", entries, 116)[0]
        self.streams: dict[str, tuple[int, int]] = {}  # name -> first sector and length
        for at in range(0, len(entries), _ENTRY):
            name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
            self.streams.setdefault(name.lower(), unpack_from("<II", entries, at + 116))

    def read(self, name: str) -> bytes:
        start, length = self.streams[name]
        if length >= self._cutoff:
            stream = self._chain(start)
        else:
            table = self._chain(self._mini)
            links = unpack(f"<{len(table) // 4}I", table)
            stream = _follow(memoryview(self._chain(self._root)), _MINI_SECTOR, links, start)
        if len(stream) < length:
            raise ValueError("the file is cut short")
        return stream[:length]

    def _chain(self, start: int) -> bytes:
        return _follow(self._body, self._size, self._table, start)


def _follow(body: memoryview, size: int, links: Sequence[int], at: int) -> bytes:
    sectors: list[memoryview] = []
    while at <= _LAST_SECTOR:
        if len(sectors) * size > len(body):
            raise ValueError("a chain of sectors has no end")
        sectors.append(body[at * size : (at + 1) * size])
        at = links[at]
    return b"".join(sectors)
