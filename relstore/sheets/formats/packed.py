"""The XML inside a workbook's zip archive."""

from xml.parsers import expat
from zipfile import ZipFile

from relstore.progress import advance

_CHUNK = 1 << 20


def new_parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("a workbook has no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def feed(parser: expat.XMLParserType, archive: ZipFile, member: str) -> None:
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk)
            advance("Reading", stream.tell(), archive.getinfo(member).file_size)
    parser.Parse(b"", True)


def elements(archive: ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    """The name and attributes of each element in order, without their prefixes."""
    found: list[tuple[str, dict[str, str]]] = []
    parser = new_parser()
    parser.StartElementHandler = lambda tag, attributes: found.append(
        (local(tag), {local(name): value for name, value in attributes.items()})
    )
    feed(parser, archive, member)
    return found


def local(name: str) -> str:
    return name.rpartition(":")[2]
