"""An XML file as nested records, with no entities and in little memory."""

import codecs
import re
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import cache
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from rps.io.parsing.values import BadValue
from rps.io.programmes.readers.records import Record
from rps.model.limits import MAX_XML_ELEMENTS, MAX_XML_NESTING

_CHUNK = 1 << 16
_CUT_SHORT = "is cut short: its XML ends before the last element is closed"
_ENDS_EARLY = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)


class _RootFoundError(Exception):
    pass


def declared_encoding(content: bytes) -> str | None:
    """None for Unicode, which is told by its bytes."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=.([\w.-]+)", content[:200])
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def refuse_entities(content: bytes) -> None:
    """For a file of an unknown format, which may be XML."""
    wide = content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, b"<\0")
    root_name(content.decode("utf-16" if wide else "utf-8-sig", "replace"))


def root_name(text: str) -> str:
    """Reads no further than the first tag, and refuses a document type, where entities stand."""

    def refuse(*_: object) -> None:
        raise BadValue("declares a document type or XML entities, which are not read")

    def stop(name: str, _: object) -> None:
        raise _RootFoundError(name)

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    try:
        with suppress(UnicodeError):
            parser.Parse(text, True)
    except _RootFoundError as found:
        return str(found).rpartition(":")[2]
    except expat.ExpatError as error:
        if text.lstrip().startswith("<") and expat.ErrorString(error.code) in _ENDS_EARLY:
            raise BadValue(_CUT_SHORT) from error
    return ""


def read_records(text: str, wanted: Iterable[str]) -> Record:
    """The root, with only those elements whose names are `wanted`."""
    root = root_name(text)
    ending = re.sub(r"<!--[^<]*-->", "", text[-5_000:].rstrip())
    if root and not re.search(rf"[/:]{re.escape(root)}\s*>\s*\Z", ending) and "</" in text:
        raise BadValue(_CUT_SHORT)
    if text.count("<") - text.count("</") > MAX_XML_ELEMENTS:
        raise BadValue(f"has more than the limit of {MAX_XML_ELEMENTS:,} XML elements")
    builder = TreeBuilder()
    harvest = _Harvest(builder.start("", {}), {*wanted, root})
    parser = XMLParser(target=builder)
    try:
        for at in range(0, len(text), _CHUNK):
            parser.feed(text[at : at + _CHUNK])
            harvest.take_finished()
        parser.close()
    except ParseError as error:
        cause = expat.ErrorString(error.code)
        if cause in _ENDS_EARLY:
            raise BadValue(_CUT_SHORT) from error
        raise BadValue(f"line {error.position[0]}: is not well-formed XML: {cause}") from error
    top = harvest.take_all()
    return next(iter(top.all(root)), top)


class _Harvest:
    """Empties a growing tree into records. An event for each element would take twice as long."""

    def __init__(self, top: Element, wanted: Container[str]) -> None:
        self._top = top
        self._begun: dict[Element, Record] = {}

        @cache
        def name_of(tag: str) -> str:
            return name if (name := tag.rpartition("}")[2]) in wanted else ""

        self._name_of = name_of

    def take_finished(self) -> None:
        """Only an element's last child can still be open."""
        element, depth = self._top, 0
        while len(element):
            record = self._begun.setdefault(element, Record("", {}))
            self._fill(record, element[:-1], depth := depth + 1)
            del element[:-1]
            element = element[0]

    def take_all(self) -> Record:
        return self._fill(self._begun.get(self._top) or Record("", {}), self._top, 1)

    def _fill(self, record: Record, children: Iterable[Element], depth: int) -> Record:
        if depth > MAX_XML_NESTING:
            raise BadValue(f"its XML is nested more than {MAX_XML_NESTING} deep")
        name_of, fields = self._name_of, record.fields
        for child in children:
            if len(child):
                part = self._fill(self._begun.pop(child, Record("", {})), child, depth + 1)
                if name := name_of(child.tag):
                    siblings = record.parts.setdefault(name, [])
                    siblings.append(part)
                    part.place = f"{name} {len(siblings)}"
            elif name := name_of(child.tag):
                fields[name] = child.text or ""
        return record
