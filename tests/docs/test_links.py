"""Every relative link of the manual leads to a file, and to a heading if it names one."""

import re

import pytest

from tests.docs.pages import FENCE, PAGES, ROOT, text_of


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text_of(path)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", FENCE.sub("", text_of(page))):
        if "://" not in link:
            file, _, anchor = link.partition("#")
            yield link, ((ROOT / page).parent / file if file else ROOT / page).resolve(), anchor


@pytest.mark.parametrize("page", PAGES)
def test_the_links_resolve_in(page):
    broken = [
        link
        for link, path, anchor in links_of(page)
        if not path.exists() or (anchor and anchor not in anchors_of(path))
    ]
    assert broken == []


def test_every_page_can_be_reached_from_the_readme():
    unreached, queue = {(ROOT / page).resolve() for page in PAGES[1:]}, [PAGES[0]]
    while queue:
        linked = {path for _, path, _ in links_of(queue.pop())} & unreached
        unreached -= linked
        queue += linked
    assert unreached == set()
