"""Bytes and text from a file, however it was saved."""

import codecs
import re
from pathlib import Path

from timeline.errors import InputError

MEGABYTE = 2**20
LARGEST_FILE = 200 * MEGABYTE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # it begins with UTF-16's mark, so it is tried first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Windows-1252 reads nearly any bytes, but these are another script's letters, or UTF-8 mixed with something else.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        if not path.is_file():
            cause = "no such file" if not path.exists() else "it is a folder" if path.is_dir() else "it is not a file"
            raise InputError(f"{path}: {cause}")
        if (size := path.stat().st_size) > largest:
            raise InputError(f"{path}: the file has {size / MEGABYTE:,.0f} MB; the limit is {largest // MEGABYTE} MB")
        return path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    even, odd = data[:1000:2].count(0), data[1:1000:2].count(0)
    if max(even, odd) > min(len(data), 1000) / 4:
        return ("utf-16-le" if odd > even else "utf-16-be",)
    return ("utf-8",) if data.isascii() or _NOT_WESTERN.search(data) else ("utf-8", "windows-1252")


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or Windows-1252, with every line ending as a newline."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
            break
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
    else:
        raise InputError(f"{name}, line {line}: this is not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8")
    text = re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))
    if (found := text.find("\0")) >= 0:
        line = text.count("\n", 0, found) + 1
        raise InputError(f"{name}, line {line}: this is not a text file: it holds a zero byte")
    return text
