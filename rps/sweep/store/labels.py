"""Giving each variant of a method a label and a look of its own.

A method's own settings belong to the method and not to the cell, so that `mine (tries=100)`,
`mine (tries=200)` and GARA-II stand in one table, and are tested against each other.
"""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rps.model.method import SOURCE, Method
from rps.model.sweep import Setting, differing, variant_name


class Variant(NamedTuple):
    """A method in one cell."""

    method: Method
    settings: dict[str, Setting]
    """The method's own."""
    cell: Hashable


def told_apart(variants: Sequence[Variant]) -> list[Method]:
    """Each variant's method, with as much added to its label as is needed."""
    by_name = defaultdict(list)
    for variant in variants:
        by_name[variant.method.name].append(variant)
    labels = {name: alike[0].method.label for name, alike in by_name.items()}
    shown = {name: _shown(alike) for name, alike in by_name.items()}

    def label(variant: Variant) -> str:
        name = variant.method.name
        shared = list(labels.values()).count(labels[name]) > 1 and labels[name] != name
        details = [name] * shared + [variant_name(variant.settings, shown[name])]
        return f"{labels[name]} ({', '.join(filter(None, details))})".removesuffix(" ()")

    methods: dict[str, Method] = {}
    spare_looks = itertools.count(-1, -1)
    for alike in by_name.values():
        for text, variant in {label(variant): variant for variant in alike}.items():
            method = variant.method
            keeps_look = method.proves or (method.look is not None and text == label(alike[0]))
            look = method.look if keeps_look else next(spare_looks)
            methods[text] = replace(method, label=text, look=look)
    return [methods[label(variant)] for variant in variants]


def _shown(alike: Sequence[Variant]) -> list[str]:
    """The settings that differ. The source is among them only where nothing else tells."""
    shown = [key for key in differing([variant.settings for variant in alike]) if key != SOURCE]
    sources = defaultdict(set)
    for _, settings, cell in alike:
        sources[cell, variant_name(settings, shown)].add(settings.get(SOURCE))
    return shown + [SOURCE] * any(len(found) > 1 for found in sources.values())
