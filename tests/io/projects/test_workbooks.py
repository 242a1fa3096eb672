from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from rps.io.projects.formats import read_project
from rps.model.errors import RpsError, RpsWarning


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in (["Plan"], ["task", "wage", "size", "days"], [1, 50, 2, 3], [2, 60, 2, 4]):
        sheet.append(row)
    sheet.merge_cells("A1:D1")
    return sheet


def read(sheet, folder):
    sheet.parent.save(folder / "p.xlsx")
    return read_project(folder / "p.xlsx", units=1)


@pytest.mark.parametrize(
    ("value", "cause"),
    [("=1+1", "no saved result"), ("#REF!", "the error #REF!"), (date(2027, 3, 4), "the date")],
)
def test_a_cell_without_a_number_is_named(sheet, tmp_path, value, cause):
    sheet["D4"] = value
    with pytest.raises(RpsError, match=f"row 4, column D: task '2'.*{cause}"):
        read(sheet, tmp_path)


def test_merged_values_are_refused(sheet, tmp_path):
    sheet.merge_cells("B3:B4")
    with pytest.raises(RpsError, match="merged over B3:B4"):
        read(sheet, tmp_path)


def test_hidden_rows_are_read_with_a_notice(sheet, tmp_path):
    sheet.row_dimensions[4].hidden = True
    with pytest.warns(RpsWarning, match="hidden.*row 4"):
        assert list(read(sheet, tmp_path).index) == ["1", "2"]


def test_two_sheets_of_tasks_are_refused(sheet, tmp_path):
    sheet.parent.copy_worksheet(sheet)
    with pytest.raises(RpsError, match="name the one to read"):
        read(sheet, tmp_path)


def test_expansion_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr("rps.io.parsing.workbook.MAX_FILE_BYTES", 1000)
    with ZipFile(tmp_path / "p.xlsx", "w", ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 2000)
    with pytest.raises(RpsError, match="unpacks to more than"):
        read_project(tmp_path / "p.xlsx")
