import pytest

import rps
from experiments.benchmarks.programme_files import WRITERS


@pytest.fixture
def written(tmp_path):
    def write(content, name="msproject.xml", encoding="utf-8"):
        """The content is text, bytes, or the lines of an invented programme."""
        content = content if isinstance(content, str | bytes) else WRITERS[name](content)
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def imported(written):
    def read(content, name="msproject.xml", **options):
        return rps.import_programme(written(content, name), **options)

    return read
