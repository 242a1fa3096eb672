"""An XML file as nested records, with no entities and in little memory."""

import codecs
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import cast
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from rps.io.parsing.values import BadValue
from rps.io.programmes.readers.records import Record
from rps.model.limits import MAX_XML_ELEMENTS, MAX_XML_NESTING

_CHUNK = 1 << 16
_CUT_SHORT = "is cut short: its XML ends before the last element is closed"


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
        with suppress(expat.ExpatError):
            parser.Parse(text, True)
    except _RootFoundError as found:
        return str(found).rpartition(":")[2]
    return ""


def read_records(text: str, wanted: Container[str]) -> Record:
    """The root, with only those elements whose names are `wanted`."""
    root = root_name(text)
    ending = re.sub(r"<!--[^<]*-->", "", text[-5_000:].rstrip())
    if root and not re.search(rf"[/:]{re.escape(root)}\s*>\s*\Z", ending) and "</" in text:
        raise BadValue(_CUT_SHORT)
    names: dict[str, str] = {}
    opened: list[tuple[Element, Record | None]] = [(Element(""), top := Record("", {}))]
    for event, element in _events(text):
        if event == "start":
            opened.append((element, None))
            if len(opened) > MAX_XML_NESTING:
                raise BadValue(f"its XML is nested more than {MAX_XML_NESTING} deep")
            continue
        record = opened.pop()[1]
        holder, parent = opened[-1]
        del holder[:]
        if (name := names.get(element.tag)) is None:
            name = element.tag.rpartition("}")[2]
            name = names[element.tag] = name if name in wanted or name == root else ""
        if not name:
            continue
        if parent is None:
            opened[-1] = holder, (parent := Record("", {}))
        if record is None:
            parent.fields[name] = element.text or ""
        else:
            siblings = parent.parts.setdefault(name, [])
            siblings.append(record)
            record.place = f"{name} {len(siblings)}"
    return next(iter(top.all(root)), top)


def _events(text: str) -> Iterator[tuple[str, Element]]:
    if text.count("<") - text.count("</") > MAX_XML_ELEMENTS:
        raise BadValue(f"has more than the limit of {MAX_XML_ELEMENTS:,} XML elements")
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    try:
        for at in range(0, len(text), _CHUNK):
            parser.feed(text[at : at + _CHUNK])
            yield from cast(Iterator[tuple[str, Element]], parser.read_events())
        parser.close()
    except ParseError as error:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            raise BadValue(_CUT_SHORT) from error
        raise BadValue(f"line {error.position[0]}: is not well-formed XML: {cause}") from error
