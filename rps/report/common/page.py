"""Self-contained HTML pages made of paragraphs, tables, charts and listings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import count
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


@dataclass(frozen=True)
class Marked:
    """The text of a table cell that stands out."""

    text: str


@dataclass(frozen=True)
class Table:
    """Rows of text, each named by its first cell. Tables with no header stand side by side.

    The first `text_columns` are set left and the rest right. With `columns_per_part`, a wide
    table is cut into parts that fit on paper, and each repeats the first column.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str | Marked]]
    caption: str = ""
    _: KW_ONLY
    text_columns: int = 1
    columns_per_part: int | None = None

    def parts(self) -> Iterator["Table"]:
        if (width := self.columns_per_part) is None:
            yield self
            return
        for first in range(1, len(self.header), width):
            yield replace(
                self,
                header=[self.header[0], *self.header[first : first + width]],
                rows=[[row[0], *row[first : first + width]] for row in self.rows],
            )


class Tip(NamedTuple):
    """Text to show when the pointer is near a line, given in shares of a chart from top left."""

    x0: float
    y0: float
    x1: float
    y1: float
    text: str


@dataclass(frozen=True)
class Chart:
    """An SVG from `style.render`."""

    svg: bytes
    caption: str
    tips: Sequence[Tip] = ()


@dataclass(frozen=True)
class Listing:
    """Text whose lines and spaces matter, such as a command."""

    text: str


@dataclass(frozen=True)
class Gallery:
    """Charts or tables side by side, as many to a row as fit."""

    blocks: Sequence[Table | Chart]


Block = str | Table | Chart | Listing | Gallery
"""A string is a paragraph."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


_TEMPLATES = Environment(
    loader=PackageLoader("rps.report.common"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.tests["a"] = isinstance
_TEMPLATES.globals.update(Table=Table, Chart=Chart, Gallery=Gallery, Listing=Listing, Marked=Marked)

_TAG_WITH_ID = re.compile(r'<[^>]*(?: id="|href="#|url\(#)[^>]*>')
_BEFORE_ID = re.compile(r' id="|href="#|url\(#')


def render_page(title: str, sections: Sequence[Section]) -> str:
    """One HTML file that asks for no other. All text is shown as text, never as markup."""
    charts = count(1)
    return _TEMPLATES.get_template("page.html").render(
        title=title, sections=sections, inline=lambda svg: _inline(svg, f"chart{next(charts)}-")
    )


def _inline(svg: bytes, prefix: str) -> Markup:
    """The svg element alone, with ids that no other chart on the page has."""
    text = svg[svg.index(b"<svg") :].decode()
    return Markup(_TAG_WITH_ID.sub(lambda tag: _BEFORE_ID.sub(rf"\g<0>{prefix}", tag[0]), text))
