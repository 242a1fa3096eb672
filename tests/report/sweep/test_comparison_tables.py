import csv
import shutil
import subprocess
import unicodedata
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from rps.report.sweep.comparison_tables import comparison_grids, latex_table, markdown_table
from rps.sweep.store.publish import publish
from tests.projects import seven_tasks
from tests.report.sweep.sweeps import HOSTILE, series, sweep

SMALL = sweep(
    series("gara2", [100, 130], units=10),
    series("gsa", [400, 500], own=400),
    series("gara2", [], optimum=80, proved=False, missing=2, deadline="relaxed"),
)
POPULATIONS = sweep(
    series("gara2", [100, 300], settings={"ga.population": 20}),
    series("gara2", [700, 900], settings={"ga.population": 70}),
)
NAMES = sweep(
    *(series("gsa", [400], network=name, deadline=name) for name in HOSTILE),
    *(series("gsa", [400], deadline=name) for name in HOSTILE),
)


def markdown_rows(text):
    """Each heading and table row as a Markdown reader sees it. Markup fails the test."""
    rows = []
    for token in MarkdownIt().enable("table").parse(text):
        if token.type in ("tr_open", "heading_open", "paragraph_open"):
            rows.append([])
        elif token.type == "inline":
            assert {child.type for child in token.children} <= {"text"}
            rows[-1].append("".join(child.content for child in token.children))
    return rows[:-1]


def csv_rows(results, folder, name):
    assert publish(results, folder, report=False) == []
    with (folder / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def typeset(results, folder, *, alone):
    """The text of the PDF, which must fit its page."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("needs pdflatex and pdftotext")
    (folder / "table.tex").write_text(latex_table(results), encoding="utf-8")
    paper = r"\documentclass{article}\begin{document}\input{table}\input{table}End.\end{document}"
    (folder / "paper.tex").write_text(paper)
    name = "table" if alone else "paper"
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", name]
    code = subprocess.run(command, cwd=folder, capture_output=True).returncode
    log = (folder / f"{name}.log").read_text(errors="replace")
    assert code == 0, log[-1_000:]
    assert "Overfull" not in log
    assert "Missing character" not in log
    command = ["pdftotext", "-layout", f"{name}.pdf", "-"]
    text = subprocess.check_output(command, cwd=folder, encoding="utf-8")
    assert alone or "End." in text
    return unicodedata.normalize("NFC", text)


def test_markdown_has_a_column_a_cell_and_a_row_a_figure():
    assert markdown_rows(markdown_table(SMALL)) == [
        ["Tower"],
        ["Method", "", "5 units tight", "5 units relaxed", "10 units tight"],
        ["", "Due", "85", "85", "85"],
        ["", "Optimum", "100", ">= 80", "100"],
        ["GSA", "Cost", "400", "", ""],
        ["", "Duration", "85", "", ""],
        ["", "Tardiness penalty", "0", "", ""],
        ["", "Idle days", "6", "", ""],
        ["", "Idle penalty", "400", "", ""],
        ["", "Gap", "75.0%", "", ""],
        ["", "Seeds at optimum", "0/2", "", ""],
        ["", "Own optimum", "400", "", ""],
        ["GARA-II", "Cost", "", "failed", "100"],
        ["", "Duration", "", "", "85"],
        ["", "Tardiness penalty", "", "", "0"],
        ["", "Idle days", "", "", "6"],
        ["", "Idle penalty", "", "", "100"],
        ["", "Gap", "", "", "0.0%"],
        ["", "Seeds at optimum", "", "", "1/2"],
        ["", "Incomplete", "", "2 missing", ""],
    ]


@pytest.mark.parametrize(
    ("cost", "proved", "text"),
    [(100.01, True, "< 0.1%"), (100.01, False, "< 0.1%"), (200, False, "<= 50.0%")],
)
def test_a_gap_claims_no_more_than_is_proved(cost, proved, text):
    ((_, grid),) = comparison_grids(sweep(series("gsa", [cost], proved=proved)))
    assert list(grid.loc["GSA", "Gap"]) == [text]


def test_the_parts_of_a_total_cost_add_up():
    one = series("gsa", [400], project=replace(seven_tasks(), objective="total"))
    ((_, grid),) = comparison_grids(sweep(replace(one, runs=(replace(one.runs[0], cost=950),))))
    assert list(grid.loc["GSA", "Wages, overhead"]) == ["550"]


def test_table_csv_has_a_row_a_series_and_empty_cells_for_what_is_unknown(tmp_path):
    columns = "method units cost optimum_status excess gap runs seeds_at_optimum cost_mean missing"
    rows = csv_rows(SMALL, tmp_path, "table.csv")
    assert [",".join(row[name] for name in columns.split()) for row in rows] == [
        "gara2,10,100,proved,0,0,2,1,115,0",
        "gsa,5,400,proved,300,0.75,2,0,450,0",
        "gara2,5,,bound,,,0,,,2",
    ]


def test_results_csv_has_a_row_a_run(tmp_path):
    columns = "method seed cost excess at_optimum evaluations evaluations_to_best"
    rows = csv_rows(SMALL, tmp_path, "results.csv")
    assert [",".join(row[name] for name in columns.split()) for row in rows] == [
        "gara2,0,100,0,True,1000,200",
        "gara2,1,130,30,False,1000,200",
        "gsa,0,400,300,False,1000,200",
        "gsa,1,500,400,False,1000,200",
    ]


def test_swept_settings_get_their_own_rows_and_tables(tmp_path):
    rows = csv_rows(POPULATIONS, tmp_path, "table.csv")
    assert [(r["ga.population"], r["cost_mean"]) for r in rows] == [("20", "200"), ("70", "800")]
    rows = markdown_rows(markdown_table(POPULATIONS))
    assert [row for row in rows if len(row) == 1 or row[1] == "Cost"] == [
        ["Tower, ga.population=20"],
        ["GARA-II", "Cost", "100"],
        ["Tower, ga.population=70"],
        ["GARA-II", "Cost", "700"],
    ]


def test_names_stay_text_in_markdown_and_csv(tmp_path):
    rows = markdown_rows(markdown_table(NAMES))
    assert [row[0] for row in rows if len(row) == 1] == [*HOSTILE, "Tower"]
    assert ["Method", "", *(f"5 units {name}" for name in HOSTILE)] in rows
    networks = [row["network"] for row in csv_rows(NAMES, tmp_path, "table.csv")]
    assert networks[: len(HOSTILE)] == ["'=1+1", *HOSTILE[1:]]


@pytest.mark.parametrize("alone", [True, False])
def test_latex_compiles_with_hostile_names(tmp_path, alone):
    text = typeset(NAMES, tmp_path, alone=alone)
    for shown in ("=1+1", "<b>x</b>", "$a", "50% & #1", "[x]", "Étage Čech ß", "[U+6771]", "--"):
        assert text.count(shown) >= 3


def test_latex_keeps_wide_tables_and_long_names_on_the_page(tmp_path):
    methods = ("cpma", "gsa", "gara1", "gara2", "exact")
    results = sweep(
        *(
            series(method, [units * 12_345.67], units=units, deadline=deadline, own=1_000)
            for method in methods
            for units in (5, 10, 200)
            for deadline in ("tight", "medium", "relaxed")
        ),
        series("gsa", [400], network="B", deadline="before the monsoon " * 6),
        series("gsa", [400], network="B", deadline="東京の梅雨が始まる前に終える"),
    )
    lines = [line.split() for line in typeset(results, tmp_path, alone=True).splitlines()]
    costs = [cost for line in lines if line[:2] == ["CPMA", "Cost"] for cost in line[2:]]
    assert costs == ["61,728.35"] * 3 + ["123,456.70"] * 3 + ["2,469,134"] * 3


def test_latex_compiles_with_every_latin_character(tmp_path):
    text = "".join(map(chr, [*range(0x250), *range(0x2010, 0x2030), 0x1F3D7]))
    name = " ".join(text)
    assert "[U+1F3D7]" in typeset(sweep(series("gsa", [1], network=name)), tmp_path, alone=True)
