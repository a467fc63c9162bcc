"""XML whose elements know their place in the file, so that one value can be changed and all else left as it is."""

import html
import re
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from lexituner.corpus.corrections import Hunk
from lexituner.errors import LexiTunerError
from lexituner.formats.text import UNDECODED, Text, line_at

MAX_NESTING = 64
escape = partial(html.escape, quote=False)
_START_TAG = re.compile(r"""<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>""")


@dataclass(eq=False, slots=True)
class Element:
    """`start` is where its tag begins in the file's content, and `end` where its closing tag does."""

    name: str
    attributes: dict[str, str]
    start: int
    line: int
    end: int = 0
    parts: "list[Element | str]" = field(default_factory=list)

    @property
    def children(self) -> "list[Element]":
        return [part for part in self.parts if isinstance(part, Element)]

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)

    @property
    def words(self) -> str:
        """Its text on one line."""
        return " ".join(self.text.split())

    def all(self, *names: str) -> "list[Element]":
        """The children of the first name, or theirs of the second, and so on."""
        found = [child for child in self.children if child.name == names[0]]
        return [inner for child in found for inner in child.all(*names[1:])] if names[1:] else found


class XmlFile:
    """Entities are refused, and no other file is opened."""

    def __init__(self, text: Text, path: Path) -> None:
        from defusedxml import DefusedXmlException
        from defusedxml.ElementTree import ParseError

        if stray := UNDECODED.search(text.content):
            line = line_at(text.content, stray.start())
            raise LexiTunerError("The line is not UTF-8, although the rest is.", "Type it again.", path, line)
        self.content, self._encoding = text.content, text.encoding
        try:
            self.root = _Builder(text.content, path).build()
        except DefusedXmlException as error:
            cause = "The file declares XML entities, which are never expanded."
            raise LexiTunerError(cause, "Write their text out, and remove the DOCTYPE.", path) from error
        except ParseError as error:
            cause = f"The XML is not well formed: {str(error).partition(':')[0]}."
            raise LexiTunerError(cause, "Mend it there.", path, error.position[0]) from error

    def tag(self, element: Element) -> re.Match[str]:
        """Its opening tag, with its name as written in the first group."""
        tag = _START_TAG.match(self.content, element.start)
        assert tag is not None
        return tag

    def before(self, element: Element) -> int:
        """Where the white space before it begins."""
        start = element.start
        while self.content[start - 1] in " \t\r\n":
            start -= 1
        return start

    def after(self, element: Element) -> int:
        tag = self.tag(element)
        return tag.end() if tag[0].endswith("/>") else self.content.index(">", element.end) + 1

    def indent(self, element: Element) -> str:
        return self.content[self.before(element) : element.start]

    def filled(self, element: Element, markup: str) -> Hunk:
        tag = self.tag(element)
        if tag[0].endswith("/>"):
            return Hunk(tag.end() - 2, tag.end(), f">{markup}</{tag[1]}>")
        return Hunk(tag.end(), element.end, markup)

    def removed(self, element: Element) -> Hunk:
        return Hunk(self.before(element), self.after(element), "")

    def following(self, element: Element, markup: str) -> Hunk:
        """A new element after this one, indented as that is."""
        return Hunk(self.after(element), self.after(element), self.indent(element) + markup)

    def with_attribute(self, element: Element, name: str, value: str) -> Hunk:
        tag = self.tag(element)
        for found in re.finditer(r"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""", tag[0]):
            if found[1] == name:
                return Hunk(tag.start() + found.start(2) + 1, tag.start() + found.end(2) - 1, html.escape(value))
        return Hunk(tag.end(1), tag.end(1), f' {name}="{html.escape(value)}"')

    def encodable(self, content: str) -> str | bytes:
        """New content, with references for the characters that the file's encoding lacks."""
        return content if self._encoding.startswith("utf") else content.encode(self._encoding, "xmlcharrefreplace")


class _Builder:
    def __init__(self, content: str, path: Path) -> None:
        from defusedxml.ElementTree import XMLParser

        body = content.lstrip()
        self._parser = XMLParser(target=self, encoding="utf-8")
        self._expat, self._path, self._data = self._parser.parser, path, body.encode()
        self._bytes, self._characters = 0, len(content) - len(body)
        self._open = [Element("", {}, 0, 0)]

    def build(self) -> Element:
        self._parser.feed(self._data)
        self._parser.close()
        return self._open[0].children[0]

    def _position(self) -> int:
        """The parser counts bytes."""
        reached = max(self._expat.CurrentByteIndex, self._bytes)
        self._characters += len(self._data[self._bytes : reached].decode())
        self._bytes = reached
        return self._characters

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._expat.CurrentLineNumber
        if len(self._open) > MAX_NESTING:
            cause = f"Elements are nested more than {MAX_NESTING} deep."
            raise LexiTunerError(cause, "Check that this is a lexicon.", self._path, line)
        self._open[-1].parts.append(element := Element(tag.rpartition("}")[2], attributes, self._position(), line))
        self._open.append(element)

    def data(self, text: str) -> None:
        self._open[-1].parts.append(text)

    def end(self, tag: str) -> None:
        self._open.pop().end = self._position()
