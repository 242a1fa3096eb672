from dataclasses import replace

from rps.model.method import Method
from rps.report.common.style import render
from rps.report.sweep.charts import plot_convergence
from rps.report.sweep.comparison_tables import latex_table, markdown_table
from rps.solvers.registry import REGISTRY
from rps.sweep.store.labels import Variant, told_apart
from tests.report.sweep.sweeps import series, sweep

MINE, GARA2 = Method("mine", "mine"), REGISTRY["gara2"].method


def labels(*variants):
    return [method.label for method in told_apart([Variant(*variant) for variant in variants])]


def cell_of(*methods):
    told = told_apart([Variant(method, {}, 0) for method in methods])
    return [replace(series("gara2", [200, 300]), method=method) for method in told]


def test_a_label_says_only_what_differs():
    first, second = {"tries": 1, "rate": 2, "_source_": "a"}, {"rate": 2, "_source_": "b"}
    assert labels((MINE, first, 0), (GARA2, {}, 0)) == ["mine", "GARA-II"]
    assert labels((MINE, first, 0), (MINE, second | {"tries": 2}, 0)) == [
        "mine (tries=1)",
        "mine (tries=2)",
    ]
    assert labels((MINE, first, 0), (MINE, first | second, 0)) == [
        "mine (_source_=a)",
        "mine (_source_=b)",
    ]
    assert labels((GARA2, {}, 0), (GARA2, {"_source_": "a"}, 1)) == ["GARA-II", "GARA-II"]


def test_two_methods_never_share_a_label():
    assert labels((Method("mine", "GARA-II"), {}, 0), (GARA2, {}, 0)) == [
        "GARA-II (mine)",
        "GARA-II (gara2)",
    ]


def test_more_methods_than_colours_all_look_different_and_fit():
    own = [Method(name, name) for name in (f"_method number {n}" for n in range(20))]
    ax = plot_convergence(cell_of(GARA2, *own))
    render(ax.figure, "svg")
    assert len({(line.get_color(), line.get_marker()) for line in ax.lines}) == 22
    assert len(ax.get_legend().get_texts()) == 22
    legend = ax.get_legend().get_window_extent(ax.figure.canvas.get_renderer())
    assert ax.figure.bbox.contains(*legend.min)
    assert ax.figure.bbox.contains(*legend.max)


def test_a_name_stays_text_in_tables():
    results = sweep(*cell_of(Method("a_b|50%", "a_b|50%")))
    assert r"| a\_b\|50% " in markdown_table(results)
    assert r"a\_b\textbar{}50\%" in latex_table(results)


def test_many_methods_are_cut_into_tables_that_fit_a_page():
    tables = latex_table(sweep(*cell_of(*(Method(f"m{n}", f"m{n}") for n in range(7)))))
    counts = [part.count("& Cost &") for part in tables.split("& Optimum &")]
    assert counts == [0, 5, 2]
