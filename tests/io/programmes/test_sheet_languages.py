"""Spreadsheets whose headings, measures, dates and types of link are in other languages."""

import csv
import io
import random
from datetime import date
from typing import NamedTuple

import numpy as np
import pytest

import rps
from experiments.benchmarks.programme_files import Line, Wait, early
from tests.io.programmes.invented import times_by_id, trades_of
from tests.io.programmes.test_bad_files import mutated
from tests.io.programmes.test_sheets import workbook


class Language(NamedTuple):
    headings: str
    days: str
    date: str
    types: str = "FS SS FF SF"
    separator: str = ";"
    months: str = "- - - -"
    """March to June."""


LANGUAGES = {
    "Portuguese": Language(
        "Id|Modo|Nome|Duração|Início|Término|Predecessoras|Nível|Trabalho",
        " dias",
        "{d:02} {month} {y} {clock}",
        "TI II TT IT",
        months="Março Abril Maio Junho",
    ),
    "Polish": Language(
        "Ident.|Tryb|Nazwa|Czas trwania|Rozpoczęcie|Zakończenie|Poprzedniki|Poziom|Praca",
        " dn",
        "pon, {d:02}.{m:02}.27",
        "ZR RR ZZ RZ",
    ),
    "Russian": Language(
        "Ид.|Режим|Название|Длительность|Начало|Окончание|Предшественники|Уровень|Трудозатраты",
        " дней?",
        "{d} {month} {y} \u0433.",
        "\u041e\u041d \u041d\u041d \u041e\u041e \u041d\u041e",
        months="марта апреля мая июня",
    ),
    "Chinese": Language(
        "标识号|模式|任务名称|工期|开始时间|完成时间|前置任务|大纲级别|工时",
        " 个工作日",
        "{y}年{m}月{d}日",
        separator=",",
    ),
    "Japanese": Language(
        "ID|モード|タスク名|期間|開始日|終了日|先行タスク|レベル|作業時間",
        "日",
        "27/{m:02}/{d:02} (月)",
        separator=",",
    ),
    "Dutch": Language(
        "Id|Modus|Taaknaam|Duur|Begindatum|Einddatum|Voorafgaande taken|Niveau|Werk",
        " dagen",
        "{weekday} {d}-{m}-27",
        "BE GB GE EB",
    ),
    "Swedish": Language(
        "ID|Läge|Aktivitetsnamn|Varaktighet|Start|Slut|Föregående|Nivå|Arbete",
        " dagar",
        "{y}-{m:02}-{d:02}",
        "AS SS AA SA",
    ),
    "Hungarian": Language(
        "Azonosító|Mód|Név|Időtartam|Kezdés|Befejezés|Megelőzők|Szint|Munka",
        " nap",
        "{y}. {m:02}. {d:02}.",
        "BK KK BB KB",
    ),
    "Arabic": Language(
        "المعرف|الوضع|اسم المهمة|المدة|البدء|الانتهاء|المهام السابقة|المستوى|العمل",
        " أيام",
        "{d:02}\u200f/{m:02}\u200f/{y}",
        separator="\t",
    ),
}
TRADES = {"Formwork and steel": 4, "Masonry walls": 6, "Plastering": 3}


def programme():
    lines = []
    for floor in range(4):
        lines.append(Line(f"Storey {floor + 1}"))
        for t, (name, days) in enumerate(TRADES.items()):
            after = [Wait(len(lines), *[("SS", 2), ("FF", 1)][t - 1])] * (t > 0)
            after += [Wait(len(lines) - 3, "FS", t == 0 and 3)] * (floor > 0)
            lines.append(Line(name, days, after, 2))
    return early(lines)


TIMES = {str(n): (k.start, k.start + k.days) for n, k in enumerate(programme(), 1) if k.days}


def rows(language, columns=range(9)):
    def day(number, clock):
        at = np.busday_offset(date(2027, 3, 1), number).item()
        month = language.months.split()[at.month - 3]
        words = {"month": month, "weekday": ("ma", "di", "wo", "do", "vr")[at.weekday()]}
        return language.date.format(y=at.year, m=at.month, d=at.day, clock=clock, **words)

    def link(wait):
        code = language.types.split()[("FS", "SS", "FF", "SF").index(wait.type)]
        return f"{wait.row}{code}+{wait.lag}{language.days}" if wait.lag else str(wait.row)

    lines, table = programme(), [language.headings.split("|")]
    for n, line in enumerate(lines, 1):
        own = [line] if line.days else lines[n : n + 3]
        start, finish = min(k.start for k in own), max(k.start + k.days for k in own)
        times = f"{finish - start}{language.days}", day(start, "08:00"), day(finish - 1, "17:00")
        links = ";".join(map(link, line.after))
        work = f"{24 * (finish - start)} h"
        table.append([n, "Auto", line.name, *times, links, line.level, work])
    return [[row[at] for at in columns] for row in table]


def text(table, separator=";"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(table)
    return out.getvalue()


@pytest.mark.parametrize("name", LANGUAGES)
def test_columns_are_told_by_their_cells(name, imported):
    language = LANGUAGES[name]
    result = imported(text(rows(language), language.separator), "a.csv")
    assert times_by_id(result.project) == TIMES
    assert trades_of(result.project) == dict.fromkeys(TRADES, 4)
    assert not result.differences
    assert not any(task.not_before for task in result.project.tasks)
    headings = language.headings.split("|")
    assert f"G {headings[6]!r} as Predecessors" in result.notices[0]
    assert f"B {headings[1]!r}, I {headings[8]!r}." in "".join(result.notices)


@pytest.mark.parametrize(
    "columns", [(7, 6, 5, 4, 3, 2, 0), (0, 2, 3, 6, 7), (2, 3, 6, 7), (0, 2, 4, 5, 6, 7)]
)
def test_columns_may_be_in_any_order_or_missing(columns, tmp_path):
    table = [["Harmonogram"], *rows(LANGUAGES["Polish"], columns)]
    workbook(path := tmp_path / "a.xlsx", Plan=table)
    assert times_by_id(rps.import_programme(path).project) == TIMES


def test_successors_are_not_taken_for_predecessors(imported):
    sheet = "Lp;Nazwa;Czas;Następniki\n1;Wykop;2 dni;2\n2;Ławy;3 dni;3RR+1 dzień\n3;Mury;4 dni;"
    assert times_by_id(imported(sheet, "a.csv").project) == {"1": (0, 2), "2": (2, 5), "3": (3, 7)}


def test_links_are_found_beside_known_headings_but_floors_are_no_links(imported):
    table = rows(LANGUAGES["Chinese"], (0, 2, 3, 6, 7))
    table[0] = ["ID", "Name", "Duration", "Waits on", "Outline Level"]
    assert times_by_id(imported(text(table), "a.csv").project) == TIMES
    for n, row in enumerate(table[1:]):
        row[3] = n // 4 + 1
    assert "No links were found." in imported(text(table), "a.csv").notices


def test_p6_s_second_header_may_be_in_any_language(tmp_path):
    tasks = [("task_code", "task_name", "target_drtn_hr_cnt"), ("作业代码", "名称", "工期(天)")]
    tasks += [("A1", "开挖", 4), ("A2", "垫层", 2)]
    links = [("pred_task_id", "task_id", "pred_type"), ("紧前", "后续", "类型"), ("A1", "A2", "FS")]
    workbook(path := tmp_path / "a.xlsx", TASK=tasks, TASKPRED=links)
    assert times_by_id(rps.import_programme(path).project) == {"A1": (0, 4), "A2": (4, 6)}


def test_what_the_cells_do_not_tell_is_refused(imported):
    with pytest.raises(rps.RpsError, match=r"row 1: .*is Duration: C 'Czas trwania', E 'Praca'"):
        imported(text(rows(LANGUAGES["Polish"], (0, 2, 3, 6, 8))), "a.csv")
    with pytest.raises(rps.RpsError, match=r"row 5, column D: .*write FS, SS, FF or SF for AA"):
        imported(text(rows(LANGUAGES["Swedish"], (0, 2, 3, 6, 7))), "a.csv")
    with pytest.raises(rps.RpsError, match=r"row 3, column C: Időtartam: must be a number of"):
        imported(text(rows(LANGUAGES["Hungarian"], (0, 2, 3, 6, 7))), "a.csv")
    table = [[*row, "01.02.27"] for row in rows(LANGUAGES["Polish"])]
    table[0][-1] = "Plan"
    with pytest.raises(rps.RpsError, match="which column is Start and which is Finish: E "):
        imported(text(table), "a.csv")
    table[0][4:6] = "Start", "Finish"
    assert times_by_id(imported(text(table), "a.csv").project) == TIMES


@pytest.mark.parametrize("name", ["Portuguese", "Russian"])
def test_other_commands_point_to_the_import(name, written):
    with pytest.raises(rps.RpsError, match="rps import"):
        rps.load(written(text(rows(LANGUAGES[name])), "a.csv"))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Hungarian", "Chinese"])
def test_only_rps_errors_escape_from_mutated_sheets(name, imported):
    whole, refused = text(rows(LANGUAGES[name]), ","), 0
    for seed in range(40):
        try:
            imported(mutated(whole, random.Random(seed)), "a.csv")
        except rps.RpsError:
            refused += 1
    assert 0 < refused < 40
