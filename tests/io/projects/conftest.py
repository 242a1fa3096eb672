import warnings

import openpyxl
import pytest

import rps


@pytest.fixture
def load(tmp_path):
    """Reads text, or rows as a workbook, and keeps the notices as one text in `load.notices`."""

    def load(content, ending="csv", **keywords):
        if isinstance(content, str):
            (path := tmp_path / f"p.{ending}").write_text(content, encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(path := tmp_path / "p.xlsx")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            project = rps.load(path, **keywords)
        load.notices = "\n".join(str(warning.message) for warning in caught)
        return project

    return load
