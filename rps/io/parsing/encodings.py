"""The bytes of a project file, and its text in whatever encoding it was saved."""

import codecs
from pathlib import Path

from rps.io.parsing.source import notify
from rps.model.errors import RpsError
from rps.model.limits import MAX_FILE_BYTES

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise RpsError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
        if not path.is_file():
            raise RpsError(f"{path}: is not a file")
        return path.read_bytes()
    except OSError as error:
        raise RpsError(f"{path}: cannot read: {error.strerror or error}") from error


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with "\\n" for every line end. A byte-order mark overrules `encoding`."""
    return as_text(read_bytes(path), path, encoding)


def as_text(content: bytes, path: Path, encoding: str | None = None) -> str:
    """Like `read_text`, for bytes that were taken from the file."""
    text = _decode(content, path, encoding).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise RpsError(f"{path}: is not a text file; does its ending match its format?")
    if not text.strip():
        raise RpsError(f"{path}: is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(content: bytes, path: Path, named: str | None) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), named)
    if encoding is None and content[:2].count(0) == 1:
        encoding = "UTF-16-LE" if content[0] else "UTF-16-BE"
    try:
        return content.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        readable = content.decode(errors="replace")
        beyond_ascii = len(readable) - len(readable.encode("ascii", "ignore"))
        if encoding or beyond_ascii > 2 * readable.count("\ufffd"):  # Unicode with a stray byte
            line = content.count(b"\n", 0, error.start) + 1
            cause = f"is not valid {encoding or 'UTF-8'}; save the file again as UTF-8"
            raise RpsError(f"{path}, line {line}: {cause}") from error
    except (LookupError, ValueError) as error:
        cause = f"the encoding {named!r} is not known; name one such as cp1252, cp1256 or gbk"
        raise RpsError(f"{path}: {cause}") from error
    if b"\0" not in content:
        notify(
            str(path),
            "is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8",
        )
    return content.decode("cp1252", errors="backslashreplace")
