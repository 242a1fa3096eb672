import re

import pytest

from rps.report.common.page import Chart, Listing, Marked, Section, Table, render_page
from rps.report.common.style import new_axes, render
from tests.browser import browser, open_page  # noqa: F401

HOSTILE = '</script><b id="x">url(#y) & {{ 1 }}</b>'


def chart(label):
    ax = new_axes(3, 2)
    ax.plot([0, 1], [0, 1], "o-")
    ax.set_xlabel(label)
    return Chart(render(ax.figure, "svg"), label)


def test_all_text_is_shown_as_text(open_page):  # noqa: F811
    table = Table([HOSTILE] * 3, [[HOSTILE, HOSTILE, Marked(HOSTILE)]], HOSTILE)
    blocks = [HOSTILE, table, chart(HOSTILE), Listing(HOSTILE)]
    page = open_page(render_page(HOSTILE, [Section(HOSTILE, blocks)]))
    assert page.title() == HOSTILE
    assert page.locator("b").count() == 0
    shown = page.locator("h1, nav a, h2, p, th, td, figcaption, pre").all_text_contents()
    assert shown == [HOSTILE] * 13
    assert HOSTILE in page.locator("svg text").all_text_contents()


def test_each_chart_has_its_own_ids_and_refers_only_to_them():
    html = render_page("Twins", [Section("Charts", [chart("x"), chart("x")])])
    ids = re.findall(r' id="([^"]+)"', html)
    assert len(ids) == len(set(ids))
    first, second = re.findall(r"<svg.*?</svg>", html, re.DOTALL)
    for svg in (first, second):
        used = set(re.findall(r'(?:href="#|url\(#)([^")]+)', svg))
        assert used
        assert used <= set(re.findall(r' id="([^"]+)"', svg))


@pytest.mark.slow
def test_a_wide_table_is_cut_into_parts_that_repeat_the_first_column():
    table = Table("Uabcde", ["1ABCDE"], columns_per_part=2)
    assert [("".join(part.header), "".join(part.rows[0])) for part in table.parts()] == [
        ("Uab", "1AB"),
        ("Ucd", "1CD"),
        ("Ue", "1E"),
    ]
