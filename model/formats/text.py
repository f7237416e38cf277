"""The one place that opens and decodes input."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO

from bitwitness.model.errors import InputError, brief

FilePath = str | os.PathLike[str]
Line = tuple[int, str]
"""A line's number and its text."""

COMMENTS = ("#", "%")
MAX_BYTES = 2 << 30
# Graph files shrink about fivefold. Only a small one may claim far more.
MAX_GZIP_RATIO = 200
ANY_RATIO_BYTES = 128 << 20

_CHUNK_BYTES = 1 << 20
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVES = {
    "a zip archive or a workbook": rb"PK\x03\x04",
    "bzip2 data": rb"BZh[1-9]1AY&SY",
    "xz data": rb"\xfd7zXZ",
    "zstd data": rb"\x28\xb5\x2f\xfd",
    "a tar archive": rb"(?s).{257}ustar[\0 ][0 ][0\0]",
}
_XML_CODE_PAGE = re.compile(
    rb"""(?i)\s*<\?xml[^>]{0,80}encoding=["'](iso-8859-(?:[1-9]|1[013-6])|windows-125[0-8]|latin-?1)["']"""
)
# These end lines in a file that has no other ending, or it would be one edge with many weights.
_RARE_LINE_ENDINGS = "\v\x85\u2028\u2029"
_CONTROLS = [chr(code) for code in range(32) if chr(code) not in "\t\n\v\f\r"]


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for "-": unzipped, decoded, with plain newlines."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"expected a file name, not {brief(path)}")
    with naming(path):
        data = _read_bytes(path)
        if data.startswith(b"\x1f\x8b"):
            data = _unzipped(data)
        text = _decoded(data)
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        name = "standard input" if path == "-" else os.fsdecode(path)
        raise InputError(f"{name if name and name.isprintable() else repr(name)}: {error}") from None


@contextmanager
def at_line(number: int) -> Iterator[None]:
    """Put a line number in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


def numbered_lines(text: str) -> Iterator[Line]:
    """Each line with its number. Lazy, so a look at the start of a large file is cheap."""
    start, number, reach = 0, 1, 1 << 12
    while start < len(text):
        stop = text.find("\n", start + reach)
        if stop < 0:
            stop = len(text) - text.endswith("\n")
        lines = text[start:stop].split("\n")
        yield from enumerate(lines, number)
        start, number = stop + 1, number + len(lines)


def content_lines(text: str, comments: tuple[str, ...] = ()) -> Iterator[Line]:
    """The trimmed, numbered lines that are neither blank nor comments."""
    for number, line in numbered_lines(text):
        if (line := line.strip()) and not line.startswith(comments):
            yield number, line


def _read_bytes(path: FilePath) -> bytes:
    too_large = f"the file is larger than the limit of {MAX_BYTES:,} bytes"
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            with _blocking(sys.stdin.buffer) as file:
                return _drained(file.read, MAX_BYTES, too_large)
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError(too_large)
            return _drained(file.read, MAX_BYTES, too_large)
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror or error})") from None


@contextmanager
def _blocking(stream: BinaryIO) -> Iterator[BinaryIO]:
    """A parent may leave its pipe non-blocking, and then a pause would look like the end."""
    with ExitStack() as stack:
        # Not every stream has a descriptor, and Windows has the mode only from Python 3.12.
        with suppress(OSError, AttributeError):
            if not os.get_blocking(descriptor := stream.fileno()):
                os.set_blocking(descriptor, True)
                stack.callback(os.set_blocking, descriptor, False)
        yield stream


def _unzipped(data: bytes) -> bytes:
    limit = min(MAX_BYTES, max(ANY_RATIO_BYTES, MAX_GZIP_RATIO * len(data)))
    too_large = f"{len(data):,} bytes of gzip unpack to more than their limit of {limit:,}"
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return _drained(file.read, limit, too_large)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None


def _drained(read: Callable[[int], bytes], limit: int, too_large: str) -> bytes:
    data = io.BytesIO()
    while chunk := read(_CHUNK_BYTES):
        if data.tell() + len(chunk) > limit:
            raise InputError(too_large)
        data.write(chunk)
        # A terminal signals its end only once.
        if len(chunk) < _CHUNK_BYTES:
            break
    return data.getvalue()


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and 8 * max(even, odd) > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_CODE_PAGE.match(data)
    return declared[1].decode() if declared else "utf-8"


def _decoded(data: bytes) -> str:
    for kind, magic in _ARCHIVES.items():
        if re.match(magic, data):
            raise InputError(f"this is {kind}, not text; unpack or export it first")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        _require_no_controls(data[:4096].decode(encoding, "replace"))
        line = _plain(data[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise InputError(
            f"line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()} text; "
            "save the file as UTF-8"
        ) from None
    # DOS tools end a file with Ctrl-Z.
    text = _plain(text).removesuffix("\x1a")
    _require_no_controls(text)
    return text


def _plain(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.find("\n") in (-1, len(text) - 1):
        for ending in _RARE_LINE_ENDINGS:
            text = text.replace(ending, "\n")
    # Files joined end to end keep their marks.
    return text.replace("\ufeff", "")


def _require_no_controls(text: str) -> None:
    found = [at for control in _CONTROLS if (at := text.find(control)) >= 0]
    if found:
        line = text.count("\n", 0, min(found)) + 1
        raise InputError(f"line {line}: binary data, not text (control code {ord(text[min(found)])})")
