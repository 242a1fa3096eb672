import pytest

import rps
from experiments.benchmarks.programme_files import WRITERS, Line, Wait
from tests.io.programmes.invented import dates_by_id, grid, times_by_id
from tests.io.programmes.samples import DATES, SAMPLES


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_gives_the_same_project(name, imported):
    result = imported(SAMPLES[name], name, units_from="code:plot")
    project = result.project
    assert list(dates_by_id(project).values()) == DATES
    assert project.unit_names == ("Café 1", "Café 2")
    assert [(t.name, t.crews, t.wage) for t in project.tasks] == [
        ("Dig", (rps.Crew(4, 2),), 250),
        ("Slab", (rps.Crew(4, 3),), 250),
    ]
    assert (str(project.due), project.tardiness_per_day) == ("2027-03-13", 3_000)
    assert [(row.level, row.name) for row in project.outline][:3] == [
        (1, "Plot 1"),
        (2, "Dig"),
        (2, "Slab"),
    ]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_code_page_can_be_named(name, written):
    path = written(SAMPLES[name].replace("Dig", "حفر").replace("é", "e"), name, "cp1256")
    assert rps.import_programme(path, encoding="cp1256").project.tasks[0].name == "حفر"
    with pytest.raises(rps.RpsError, match="arabish"):
        rps.import_programme(path, encoding="arabish")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["Shift_JIS", "UTF-16"])
def test_xml_is_read_in_the_encoding_that_it_declares(encoding, written):
    text = SAMPLES["msproject.xml"].replace("Dig", "掘削").replace("é", "e")
    path = written(f'<?xml version="1.0" encoding="{encoding}"?>{text}', "a.xml", encoding)
    assert rps.import_programme(path).project.tasks[0].name == "掘削"


@pytest.mark.filterwarnings("error")
def test_xer_tables_that_are_not_needed_may_be_in_any_code_page(imported):
    notes = "%T\tTASKMEMO\n%F\ttext\n%R\tمتر مكعب\nsecond line\n%E".encode("cp1256")
    result = imported(SAMPLES["p6.xer"].encode().replace(b"%E", notes), "p6.xer")
    assert list(dates_by_id(result.project).values()) == DATES


@pytest.mark.parametrize("name", ["msproject.xml", "p6.xml"])
def test_xml_gives_the_same_in_pieces_of_any_size(name, imported, monkeypatch):
    whole = imported(SAMPLES[name], name)
    monkeypatch.setattr("rps.io.programmes.readers.xml_file._CHUNK", 7)
    assert imported(SAMPLES[name], name) == whole


def test_blank_and_inactive_rows_and_outside_links_are_listed(imported):
    lines = [
        Line("Dig", 2),
        Line("", 0),
        Line("Old", 9),
        Line("Slab", 1, [Wait(1), Wait(3), Wait(8)], start=2),
    ]
    result = imported(
        WRITERS["msproject.xml"](lines).replace("Old</Name>", "Old</Name><Active>0</Active>")
    )
    assert times_by_id(result.project) == {"1": (0, 2), "4": (2, 3)}
    assert set(result.notices) >= {
        "Blank rows, left out: 1 (id 2).",
        "Inactive rows, left out with their links: 1 (id 3).",
        "Links to activities that are not in the file, left out: 1 (id 4).",
    }


def test_a_finished_row_with_no_actual_dates_keeps_those_that_it_has(imported):
    lines = grid(["Dig", "Slab"], ["L1", "L2"])
    text = WRITERS["msproject.xml"](lines).replace(
        "PT40H0M0S</Duration>", "PT24H0M0S</Duration><PercentComplete>100</PercentComplete>", 1
    )
    result = imported(text)
    assert times_by_id(result.project)["1"] == (0, 5)
    (task,) = (task for task in result.project.tasks if task.actual)
    assert task.crews[0].days == 3
    assert any("no status date, so it was taken as 2027-03-08" in text for text in result.notices)
