"""The limits on XML, whoever parses it."""

import re
from xml.parsers import expat

from ._limits import MAX_DEPTH
from ._source import Source


class XmlWalk:
    """A walk over a document, which refuses what would be unsafe in another library's hands."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.depth = 0
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.EntityDeclHandler = self._refuse_entity

    def run(self, document: str | bytes) -> None:
        document = without_declaration(document) if isinstance(document, str) else document
        try:
            self.parser.Parse(document, True)
        except expat.ExpatError as error:
            raise self.fault(f"truncated or corrupt XML: {expat.ErrorString(error.code)}") from None

    def fault(self, cause: str) -> ValueError:
        return self.source.fault(cause, self.parser.CurrentLineNumber)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.fault(f"nests deeper than the limit of {MAX_DEPTH}")

    def end(self, tag: str) -> None:
        self.depth -= 1

    def _refuse_entity(self, *_: object) -> None:
        raise self.fault("declares an XML entity, which could expand without bound")


def without_declaration(text: str) -> str:
    """XML allows nothing before its declaration, which has done its work in the decoding."""
    declaration = re.match(r"\s*<\?xml\s[^>]*>", text)
    if declaration is None:
        return text
    return "\n" * declaration[0].count("\n") + text[declaration.end() :]  # The lines stay.
