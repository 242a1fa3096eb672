"""Links as planners type them: `D, E SS+2, F FS-1 ahead 1, G behind 1, H from L1 to L3`."""

import re
from collections.abc import Callable, Container
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rps.io.parsing.headings import time_alone
from rps.io.parsing.languages import LINK_TYPES
from rps.io.parsing.numbers import number_text
from rps.io.parsing.task_ids import TaskIds
from rps.io.parsing.units import Units
from rps.io.parsing.values import NOTHING, QUOTED, BadValue, quote, shown, unquote
from rps.model.task import Link


class TypedLink(NamedTuple):
    """The parts of a link, still as text."""

    task: str
    type: str = "FS"
    lag: str = "0"
    units_ahead: str = "0"
    from_unit: str | None = None
    to_unit: str | None = None


_PIECE = re.compile(rf"(\s*{QUOTED}[^,;\n]*|[^,;\n]+)([,;\n]?)")
_TERMS = re.compile(
    rf"[\s:(]*(?P<type>{'|'.join(LINK_TYPES)})?\s*"
    # P6 leaves out the plus, after a colon and a type.
    r"(?:(?:(?P<sign>[+\-\u2212\u2013])\s*|(?<=[a-z]{2} ))(?P<lag>[0-9.,]+(?:e[+-]?[0-9]+)?)"
    r"(?P<measure>\s*%|(?:\s*(?!(?:ahead|behind|from|to)(?![a-z]))[^\W\d_]++\.?){1,2}?\??)?)?"
    r"[\s()]*(?:ahead\s*(?P<ahead>-?[0-9]+)\)?|behind\s*(?P<behind>[0-9]+)\)?)?"
    r"(?:\s*(?<=[\s(])from\s+(?P<from>\S.*?))??(?:\s*(?<=[\s(])to\s+(?P<to>\S.*))?",
    re.IGNORECASE,
)
_ENDS_IN_LAG = re.compile(r"(?:[+-] ?|[FS]{2} )\d+$", re.IGNORECASE)
_LONGEST_TERMS = 200
_TERM_WORDS = frozenset(("behind", "from", "to", *LINK_TYPES)) - {"FS", "SS", "FF", "SF"}
_SIMPLE_ID = re.compile(r"\w(?:[\w .-]*\w)?")


def read_links(text: str, ids: TaskIds) -> list[TypedLink]:
    """Like `parse_links`, but forgives the spelling of an id where only one task fits."""
    links = parse_links(text, ids.exact)
    if all(link.task in ids.exact for link in links):
        return links
    links = [
        link._replace(task=ids.meant(link.task) or link.task) for link in parse_links(text, ids)
    ]
    for link in links:
        if link.task not in ids.exact and (parts := _run_together(link.task, ids)):
            raise BadValue(
                f"unknown predecessor {shown(link.task)}; did you mean {', '.join(parts)!r}? "
                "A spreadsheet takes ids with only a comma between them for one number"
            )
    return links


def _run_together(text: str, ids: TaskIds) -> list[str]:
    """A spreadsheet makes 1.2 of "1,2" and 1.1 of "1,10", or 101102 of "101,102"."""
    if not re.fullmatch(r"[0-9]{1,20}(?:\.[0-9]{1,9})?", text):
        return []
    whole, _, fraction = text.partition(".")
    readings = [[whole, fraction + zeros] for zeros in ("", "0", "00")]
    for parts in readings if fraction else [f"{int(whole):,}".split(",")]:
        if len(set(parts)) == len(parts) > 1 and all(part in ids for part in parts):
            return parts
    return []


def parse_links(text: str, ids: Container[str]) -> list[TypedLink]:
    """Text that names no task comes back whole as a link's task, for the model to refuse."""
    for whole in (text, text.strip()):
        if whole in ids:
            return [TypedLink(whole)]
    if text.strip().casefold() in NOTHING:
        return []
    links: list[TypedLink] = []
    open_lag = ""
    for piece, separator in _PIECE.findall(text):
        link = _parse_link(piece.strip(), ids)
        if open_lag and piece[0].isdigit():
            # The comma may be a decimal one, as in "A SS+1,5".
            if link:
                raise BadValue(
                    f"'{open_lag},{piece}' is ambiguous: put a space after the comma "
                    "for two links, or write the lag with a point"
                )
            links.pop()
            piece = f"{open_lag},{piece}"
            link = _parse_link(piece.strip(), ids)
        ends_in_lag = link and piece.strip() not in ids and _ENDS_IN_LAG.search(piece[-20:])
        open_lag = piece if ends_in_lag and separator == "," else ""
        if link:
            links.append(link)
        elif all(word in ids for word in piece.split()):
            links += map(TypedLink, piece.split())
        else:
            links.append(TypedLink(piece.strip()))
    return links


def _parse_link(text: str, ids: Container[str]) -> TypedLink | None:
    if text.isalnum() and text in ids:  # as most are
        return TypedLink(text)
    if quoted := re.match(QUOTED, text):
        return _with_terms(unquote(quoted[0]), text[quoted.end() :])
    words = text.split()
    if text not in ids and _TERM_WORDS.intersection(words) and all(word in ids for word in words):
        return None  # Ids with spaces between them, one of which is such a word.
    # The longest id wins, so that "A-1" is a task before it is a lag.
    for end in range(len(text), max(0, len(text) - _LONGEST_TERMS), -1):
        task, terms = text[:end], text[end:]
        if task not in ids:
            continue
        # "A-3" and "GLASS" are more likely mistyped ids than links to A and GLA.
        mistyped = terms.startswith("-") or (task[-1].isalpha() and terms.isalpha())
        if not mistyped and (link := _with_terms(task, terms)):
            if (
                link == TypedLink(task, to_unit=link.to_unit)
                and link.to_unit
                and link.to_unit in ids
            ):
                raise BadValue(
                    f"{text!r} is ambiguous: list the tasks one by one, or put the word unit "
                    f"or # before the unit's number"
                )
            return link
    return None


def _with_terms(task: str, text: str) -> TypedLink | None:
    terms = _terms(text) if len(text) <= _LONGEST_TERMS else None
    return terms and TypedLink(task, *terms[1:])


@lru_cache(maxsize=1024)
def _terms(text: str) -> TypedLink | None:
    terms = _TERMS.fullmatch(text)
    if terms is None or (terms["lag"] and not (terms["sign"] or terms["type"])):
        return None
    measure = (terms["measure"] or "").strip()
    if measure not in ("", "%") and not time_alone(measure):
        return None
    lag = ("" if terms["sign"] in ("+", None) else "-") + (terms["lag"] or "0")
    lag += f" {measure}" if measure else ""
    ahead = f"-{terms['behind']}" if terms["behind"] else terms["ahead"] or "0"
    ends = [terms["from"], terms["to"]]
    if text.endswith(")") and text.count("(") == text.count(")"):
        # The bracket closes the terms, unless it was opened within the last unit's name.
        ends = [end.removesuffix(")") if end and "(" not in end else end for end in ends]
    return TypedLink("", LINK_TYPES[(terms["type"] or "FS").upper()], lag, ahead, *ends)


def links_text(links: tuple[Link, ...], ids: Container[str], units: Units) -> str:
    """Text that `parse_links` reads back as these links. Ids are quoted only if they must be."""
    typed = [_typed(link, units.reference if units.names else "unit {}".format) for link in links]
    plain = ", ".join(link.task + _terms_text(link) for link in typed)
    with suppress(BadValue):
        simple = all(_SIMPLE_ID.fullmatch(link.task) for link in links)
        if simple and parse_links(plain, ids) == typed:
            return plain
    return ", ".join(quote(link.task) + _terms_text(_typed(link, "#{}".format)) for link in links)


def _typed(link: Link, name: Callable[[int], str]) -> TypedLink:
    ends = (None if unit is None else name(unit) for unit in (link.from_unit, link.to_unit))
    lag = number_text(link.lag) if link.lag else "0"
    return TypedLink(link.task, link.type, lag, str(link.units_ahead), *ends)


def _terms_text(link: TypedLink) -> str:
    lag = "" if link.lag == "0" else link.lag if link.lag.startswith("-") else f"+{link.lag}"
    text = f" {link.type}{lag}" if lag or link.type != "FS" else ""
    if ahead := int(link.units_ahead):
        text += f" ahead {ahead}" if ahead > 0 else f" behind {-ahead}"
    ends = ("from", link.from_unit), ("to", link.to_unit)
    return text + "".join(f" {word} {unit}" for word, unit in ends if unit)
