"""JSON project files."""

import json
from decimal import Decimal
from pathlib import Path

from rps.io.parsing.encodings import read_text
from rps.io.parsing.source import GIVEN_TWICE, Source
from rps.io.projects.document import Document
from rps.io.projects.yaml_file import line_positions
from rps.model.errors import RpsError


def read(path: Path, encoding: str | None = None) -> Source:
    text = read_text(path, encoding)
    try:
        # Decimal keeps the last digit of an id such as 1.10.
        document = json.loads(text, object_pairs_hook=_mapping, parse_float=Decimal)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise RpsError(f"{path}, {where}: is not valid JSON: {error.msg}") from error
    except RecursionError:
        raise RpsError(f"{path}: is nested too deeply") from None
    except (ValueError, ArithmeticError) as error:
        raise RpsError(f"{path}: has a number with too many digits") from error
    # The json module keeps no positions, but JSON without tabs is also YAML.
    return Source(str(path), document, lambda: line_positions(text.replace("\t", " ")))


def _mapping(pairs: list[tuple[str, object]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        mapping[key] = GIVEN_TWICE if key in mapping else value
    return mapping


def render(document: Document) -> str:
    """A line for each setting and each task."""
    settings = [
        f"{_text(key)}: {_text(value)}" for key, value in document.items() if key != "tasks"
    ]
    tasks = ",\n    ".join(map(_text, document["tasks"]))
    return "{\n  " + ",\n  ".join([*settings, f'"tasks": [\n    {tasks}\n  ]']) + "\n}\n"


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
