import re

import pytest

import rps
from experiments.benchmarks.programme_files import Line, Wait, early, tower, unrepeated
from rps.io.programmes.repetition import sample
from tests.io.programmes.invented import LEVELS, TRADES, grid, trades_of

WINGS = ["North wing", "South wing", "Annex"]
CASES = {
    "words and a number": (TRADES, LEVELS, "{unit} {trade}", None),
    "a short code": (TRADES, ["L01", "L02", "L03"], "{trade} {unit}", None),
    "basements": (TRADES, ["B2", "B1", "L1", "L2", "Roof"], "{unit} - {trade}", None),
    "ordinals": (TRADES, ["Ground floor", "1st floor", "2nd floor"], "{unit} {trade}", None),
    "a summary a unit": (TRADES, LEVELS, "{trade}", "unit"),
    "said twice": (TRADES, LEVELS, "{trade} {unit}", "unit"),
    "a summary a trade": (TRADES, LEVELS, "{unit}", "trade"),
    "two units under trades": (TRADES, LEVELS[:2], "{unit}", "trade"),
    "words under trades": (TRADES, WINGS, "{unit}", "trade"),
    "brackets": (TRADES, WINGS, "{trade} ({unit})", None),
    "letters": (TRADES, ["Haus A", "Haus B", "Haus C"], "{trade} {unit}", None),
    "serial numbers": (
        TRADES[:3],
        [f"Turbine {n}" for n in (8, 9, 12)],
        "{serial} {trade} {unit}",
        None,
    ),
    "blocks": (TRADES, [f"Block {b} L{n}" for n in "123" for b in "AB"], "{unit} {trade}", None),
    "a word that all trades have": (
        ["Fôrma de laje", "Armação de laje", "Cura de laje", "Reboco de teto"],
        ["Térreo", "1º andar", "2º andar"],
        "{trade}",
        "unit",
    ),
    "zones in words": (
        TRADES[:3],
        [f"Level {n} {zone}" for n in "123" for zone in ("east", "west", "core")],
        "{unit} {trade}",
        None,
    ),
    "chainages": (TRADES, [f"Ch {n} to {n + 250}" for n in (0, 250, 500)], "{trade} {unit}", None),
    "Chinese basements": (
        ["钢筋绑扎", "模板安装", "混凝土浇筑"],
        ["地下二层", "地下一层", "一层", "二层", "三层"],
        "{trade}{unit}",
        None,
    ),
    "German": (
        ["Rohbau", "Estrich", "Putz"],
        ["2. UG", "1. UG", "EG", "1. OG", "2. OG"],
        "{trade} {unit}",
        None,
    ),
    "Spanish": (
        ["Forjado", "Tabiques", "Pintura"],
        ["planta baja", "primera planta", "segunda planta"],
        "{trade} {unit}",
        None,
    ),
    "Russian": (
        ["Кладка стен", "Штукатурка", "Полы"],
        [f"{n}-й этаж" for n in "123"],
        "{trade}, {unit}",
        None,
    ),
    "Arabic": (
        ["حفر", "صب الخرسانة", "بناء"],
        [f"الدور {n}" for n in "٢٣٤"],
        "{trade} {unit}",
        None,
    ),
    "Chinese": (
        ["钢筋绑扎", "模板安装", "混凝土浇筑"],
        [f"第{n}层" for n in "二三四五"],
        "{unit}{trade}",
        None,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_units_and_trades_are_found_as_they_were_written(case, imported):
    trades, units, *layout = CASES[case]
    project = imported(grid(trades, units, *layout)).project
    assert project.unit_names == tuple(units)
    assert trades_of(project) == dict.fromkeys(trades, len(units))


@pytest.mark.parametrize(
    "units",
    [
        ["kelder", "begane grond", "1e verdieping", "2e verdieping", "3e verdieping"],
        [f"laag {n} {zone}" for n in "123" for zone in ("oost", "west", "kern")],
    ],
)
def test_a_unit_may_stand_within_the_name(units, imported):
    trades = ["Wanden | stellen", "Vloer | storten", "Kozijnen | plaatsen", "Plafond | spuiten"]
    lines = grid(trades, units, "{trade}#{unit}")
    for line in lines[1:-1]:
        trade, unit = line.name.split("#")
        line.name = trade.replace("|", unit)
    project = imported(lines).project
    assert project.unit_names == tuple(units)
    assert trades_of(project) == {trade.replace("| ", ""): len(units) for trade in trades}


def test_other_numbers_and_other_grids_are_not_units(imported):
    others = [f"{verb} {thing}" for verb in ("Order", "Approve") for thing in ("steel", "glass")]
    lines = grid() + [Line(name, 9) for name in (*others, "Crane 1", "Crane 2")]
    project = imported(lines).project
    assert (project.unit_names, trades_of(project)) == (tuple(LEVELS), dict.fromkeys(TRADES, 6))


def test_a_block_in_the_outline_and_a_floor_in_the_name_make_one_unit(imported):
    lines = []
    for block in ("East", "West"):
        lines.append(Line(block))
        lines += [Line(f"L{n} {t}", 2 + k, [], 2) for n in "123" for k, t in enumerate(TRADES)]
    result = imported(lines)
    assert (result.units_from, result.project.unit_names[0]) == ("wbs:1+name", "East, L1")
    assert trades_of(result.project) == dict.fromkeys(TRADES, 6)


def test_milestones_under_their_own_summary_are_a_trade_apart_from_the_handover(imported):
    lines = grid(TRADES[:3], LEVELS, "{unit}", "trade")
    for line in lines[9:15]:
        line.days, line.start = 0, 0
    project = imported(lines).project
    assert (project.unit_names, trades_of(project)) == (tuple(LEVELS), dict.fromkeys(TRADES[:3], 6))


def test_names_that_only_recur_are_counted_off(imported):
    project = imported(grid(name="{trade}")).project
    assert (project.units, trades_of(project)) == (6, dict.fromkeys(TRADES, 6))


def test_units_go_by_their_dates_and_not_by_their_names(imported):
    lines = []
    for zone, start in zip("ABC", (20, 0, 10), strict=True):
        lines += [Line(f"Zone {zone}"), Line("Dig", 4, [], 2, start)]
        lines.append(Line("Pave", 2, [Wait(len(lines))], 2))
    assert imported(early(lines)).project.unit_names == ("Zone B", "Zone C", "Zone A")


def test_a_name_spelled_a_little_differently_joins_its_trade(imported):
    lines = grid(["Demolitions", "Strip and level", "Embankments"], LEVELS[:4], "{trade}", "unit")
    lines[2].name, lines[7].name, lines[12].name = (
        "demolition",
        "Level and strip",
        "Road embankments",
    )
    assert list(trades_of(imported(lines).project).values()) == [4, 4, 4]


def test_a_trade_outside_the_summaries_is_placed_by_its_numbers(imported):
    lines = [*grid(name="{trade}", summaries="unit"), Line("Facade")]
    lines += [Line(f"Glazing L{n}", 3, [], 2, 50 - 3 * n) for n in (5, 4, 2)]
    result = imported(lines)
    (glazing,) = (task for task in result.project.tasks if task.name == "Glazing")
    assert (result.project.unit_names, glazing.units) == (tuple(LEVELS), (5, 4, 2))


def test_a_series_that_no_number_places_is_matched_in_turn_with_a_notice(imported):
    floors = ["first", "second", "third", "fourth"]
    lines = [*grid(TRADES, floors, "{trade}", "unit"), Line("Frame")]
    result = imported(lines + [Line(f"Deck {n}", 3, [], 2, 3 * n) for n in range(1, 5)])
    assert (result.project.units, trades_of(result.project)["Deck"]) == (4, 4)
    assert any("matched in turn" in notice for notice in result.notices)


@pytest.mark.parametrize("numbered", [False, True])
def test_a_programme_without_repetition_is_one_unit(numbered, imported):
    lines = unrepeated(40)
    for number, line in enumerate(lines if numbered else ()):
        line.name = f"Activity {number}"
    result = imported(lines)
    assert (result.project.units, len(result.project.tasks), result.units_from) == (1, 40, "none")


@pytest.mark.parametrize(("trades", "floors", "apart"), [(6, 50, 0), (100, 3, 1_000)])
def test_a_choice_made_on_a_sample_holds_for_the_whole(
    trades, floors, apart, imported, monkeypatch
):
    monkeypatch.setattr(sample, "_TAKEN_WHOLE", 100)
    monkeypatch.setattr(sample, "_HALF", 40)
    lines = tower(trades, floors)
    for row, line in enumerate(lines):
        line.start += apart * (row // (trades + 1))
    project = imported(lines).project
    assert (project.units, len(project.tasks)) == (floors, trades)


def two_blocks():
    lines = []
    for block in "AB":
        lines.append(Line(f"Block {block}"))
        for level in range(3):
            lines.append(Line(f"Level {level}", level=2))
            lines += [
                Line(name, 2 + n, [], 3, 9 * level + 3 * n) for n, name in enumerate(TRADES[:3])
            ]
    return lines


@pytest.mark.parametrize(
    ("option", "units", "tasks"), [(None, 6, 3), ("wbs:1", 2, 9), ("wbs:2", 6, 3), ("none", 1, 18)]
)
def test_units_from_overrides_the_choice(option, units, tasks, imported):
    project = imported(two_blocks(), units_from=option).project
    assert (project.units, len(project.tasks)) == (units, tasks)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("wbs:7", "levels 1 to 2"),
        ("code:Floor", "no such code"),
        ("floors", "must be wbs:LEVEL, name, code:NAME, column:NAME or none"),
    ],
)
def test_units_from_that_does_not_fit_is_refused(option, cause, imported):
    with pytest.raises(rps.RpsError, match=f"xml: --units-from {option}: .*{re.escape(cause)}"):
        imported(two_blocks(), units_from=option)
