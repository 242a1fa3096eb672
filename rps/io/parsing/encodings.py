"""The bytes of a project file, and its text in whatever encoding it was saved."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from rps.io.parsing.source import notify
from rps.io.parsing.western_text import first_garbled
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
# Text that was copied from a page of Markdown. Its first line stays, blank, to keep the numbers.
_FENCE = re.compile(r"```\w*(?=\n)")
_ADVICE = (
    "save it as UTF-8, or name its code page with --encoding (network.encoding in a sweep): "
    "cp1250 Central European, cp1251 Cyrillic, cp1252 Western, cp1253 Greek, cp1254 Turkish, "
    "cp1255 Hebrew, cp1256 Arabic, cp874 Thai, gbk or big5 Chinese, cp932 Japanese, cp949 Korean"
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
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("\n```"):
        return text.rstrip()[fence.end() : -3]
    return text


def _decode(content: bytes, path: Path, named: str | None) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), named)
    if encoding is None and content[:2].count(0) == 1:
        encoding = "UTF-16-LE" if content[0] else "UTF-16-BE"
    try:
        text = content.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        readable = content.decode(errors="replace")
        beyond_ascii = len(readable) - len(readable.encode("ascii", "ignore"))
        if encoding or beyond_ascii > 2 * readable.count("\ufffd"):  # Unicode with a stray byte
            line = content.count(b"\n", 0, error.start) + 1
            advice = "save the file again as UTF-8" if encoding not in (named, None) else _ADVICE
            cause = f"is not valid {encoding or 'UTF-8'}; {advice}"
            raise RpsError(f"{path}, line {line}: {cause}") from error
        return _as_western(content, path)
    except (LookupError, ValueError, TypeError) as error:
        cause = f"the encoding {named!r} is not known; name one such as cp1252, cp1256 or gbk"
        raise RpsError(f"{path}: {cause}") from error
    if named and encoding == named and not content.isascii():
        with suppress(UnicodeDecodeError):
            if content.decode() != text:
                notify(str(path), f"was read as {named}, as you asked, but it looks like UTF-8")
    return text


def _as_western(content: bytes, path: Path) -> str:
    text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        return text
    if (at := first_garbled(text)) is not None:
        line = len(re.findall(r"\r\n?|\n", text[:at])) + 1
        raise RpsError(f"{path}, line {line}: is neither UTF-8 nor Western text; {_ADVICE}")
    advice = "if names look wrong, name its code page with --encoding"
    notify(str(path), f"is not UTF-8, so it was read as Windows-1252; {advice}")
    return text
