"""XML text as elements that know their line. No entity is expanded and nothing is fetched."""

from dataclasses import dataclass
from xml.parsers import expat

from relstore.systems.model import ModelError
from relstore.systems.readers import limits
from relstore.systems.readers.messages import Place, nearest, shown

_REMARKS = ("label", "attributes")


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    children: list["Element"]
    place: Place

    def allow(self, *keys: str) -> None:
        for key in self.attributes:
            if key not in keys and not key.startswith(("xmlns", "xml:", "xsi:")):
                mend = nearest(key, keys, "Remove it.")
                raise self.place.error(f"<{self.tag}> has no attribute {shown(key)}. {mend}")

    def get(self, key: str) -> str:
        if key not in self.attributes:
            raise self.place.error(f'<{self.tag}> lacks its {key}. Add {key}="…".')
        return self.attributes[key].strip()

    def arguments(self, count: int | None = None) -> list["Element"]:
        """The children: exactly `count` of them, or else one or more."""
        given = len(self.children)
        if given != count and (count is not None or not given):
            wanted = {None: "at least 1", 0: "none"}.get(count, f"exactly {count}")
            raise self.place.error(
                f"<{self.tag}> holds {given} element{'' if given == 1 else 's'}. Give it {wanted}."
            )
        return self.children


class _Builder:
    def __init__(self, source: str, lines_before: int) -> None:
        self.source = source
        self.lines_before = lines_before
        self.open = [Element("", {}, [], Place(source))]
        self.remarks = 0
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text
        self.parser.StartDoctypeDeclHandler = self.doctype

    def place(self) -> Place:
        return Place(self.source, f"line {self.parser.CurrentLineNumber + self.lines_before}")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag[: limits.NAME_LENGTH], attributes, [], self.place())
        if len(self.open) > limits.NESTING:
            raise element.place.error(
                f"Elements are nested over the limit of {limits.NESTING} levels. "
                "Define the inner parts as gates or parameters of their own."
            )
        if tag in _REMARKS and len(self.open) > 1:
            self.remarks += 1
        elif not self.remarks:
            self.open[-1].children.append(element)
        elif tag != "attribute":
            raise element.place.error(
                f"<{element.tag}> is inside a label or attributes, where it would have no effect. "
                "Move it out."
            )
        self.open.append(element)

    def end(self, tag: str) -> None:
        self.open.pop()
        if tag in _REMARKS:
            self.remarks -= 1

    def text(self, text: str) -> None:
        if not text.isspace() and not self.remarks:
            raise self.place().error(
                f"<{self.open[-1].tag}> holds the text {shown(text.strip())}. Put remarks in a "
                '<label>, and numbers in an attribute, as in <float value="0.1"/>.'
            )

    def doctype(self, _name: str, system: str | None, public: str | None, subset: int) -> None:
        if system is not None or public is not None or subset:
            raise self.place().error(
                "A DOCTYPE with a DTD or entities is not supported: entities are never expanded. "
                "Remove the DOCTYPE, and write the values out."
            )

    def malformed(self, error: expat.ExpatError) -> ModelError:
        where = f"line {error.lineno + self.lines_before}, column {error.offset + 1}"
        inner = self.open[-1]
        inside = f" inside the <{inner.tag}> of {inner.place.within}" if inner.tag else ""
        return Place(self.source, where).error(
            f"This is not well-formed XML ({expat.ErrorString(error.code)}){inside}. "
            "Close every tag, put values in straight quotes, and write & as &amp;."
        )


def load(text: str, source: str) -> Element:
    """The root element, without labels and attribute lists, which do not bear on the result."""
    if text.count("<") - text.count("</") > limits.ELEMENTS:
        raise Place(source).error(
            f"The file is over the limit of {limits.ELEMENTS:,} elements and comments. "
            "Split the model into parts."
        )
    # Expat refuses blank lines before the declaration.
    body = text.lstrip()
    builder = _Builder(source, text.count("\n", 0, len(text) - len(body)))
    try:
        builder.parser.Parse(body, True)
    except expat.ExpatError as error:
        raise builder.malformed(error) from error
    return builder.open[0].children[0]
