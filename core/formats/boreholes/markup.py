"""XML, read without expanding any entity."""

from __future__ import annotations

import re

# Only the tree's classes come from ElementTree. The parser is Expat, set up below to refuse every
# entity and to load no DTD, which is what defusedxml does; QGIS does not ship that package.
from xml.etree.ElementTree import Element, TreeBuilder  # nosec B405
from xml.parsers import expat

from ...i18n import tr
from ...tables.cells import as_number
from ...tables.encodings import decode
from ...tables.problems import unreadable

MOST_NESTED = 100
"""The most levels of elements in one file. Morido's choice, far beyond any real log."""
MOST_ELEMENTS = 2_000_000
"""The most elements in one file, which limits the memory used. Morido's choice."""

_LINE = "@line"
_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}>")
_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")


def parse_xml(data: bytes, file: str) -> Element:
    """The root. Tags lose their prefixes, since each delivery chooses its own."""
    declared = _ENCODING.match(data[:300])
    text = decode(data, declared[1].decode() if declared else "").text
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    parser, builder = expat.ParserCreate(), TreeBuilder()
    depth = count = 0

    def refuse(fault: str) -> None:
        raise unreadable(file, parser.CurrentLineNumber, fault, tr("export the file again"))

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > MOST_NESTED or count > MOST_ELEMENTS:
            refuse(tr("it has over {0} levels or {1:,} elements", MOST_NESTED, MOST_ELEMENTS))
        builder.start(tag.rpartition(":")[2], {**attributes, _LINE: str(parser.CurrentLineNumber)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = lambda *_: refuse(tr("it declares an entity, which is not read"))
    parser.SkippedEntityHandler = lambda *_: refuse(tr("it uses an entity, which is not read"))
    parser.AttlistDeclHandler = lambda *_: refuse(tr("it declares attributes, which are not read"))
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        fault = tr("the XML is broken ({0})", expat.ErrorString(error.code))
        raise unreadable(file, error.lineno, fault, tr("mend it, or fetch it again")) from None
    return builder.close()


def line_of(element: Element) -> int:
    """The line of its file on which an element starts."""
    return int(element.get(_LINE, "0"))


def text_in(element: Element, *tags: str) -> str:
    """The first text that any of the `tags` holds, at any depth below the element."""
    texts = (" ".join((found.text or "").split()) for tag in tags for found in element.iter(tag))
    return next(filter(None, texts), "")


def number_in(element: Element, *tags: str) -> float | None:
    """The number in the first of the `tags` that holds any text."""
    return as_number(text_in(element, *tags))
