"""From bytes to lines: compression, encodings and comments."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

MAX_LINE = 2**26

_GZIP = b"\x1f\x8b"
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A byte that is not UTF-8 is shown as in Windows-1252. Whatever its true code page, it can only
# be part of a name or a comment, and different names stay different.
_TIDY: dict[int, str | None] = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
} | {0xFEFF: None, 0x200B: None}
_QUOTE_OR_COMMENT = re.compile(r""""[^"]*"|'[^']*'|(\s#(?!N/A|[A-Z/0]+[!?]))""")
_REMARK = re.compile(r'"?#|%|//|>[AZ]\s|sep=.?$|```[a-z]{0,9}$')
_FAILED_CELL = re.compile(r'"?#(?:N/A|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)')


class Line(NamedTuple):
    """A line. `text` is `raw` without its comment, and is empty if nothing else is there."""

    number: int
    text: str
    raw: str

    @property
    def ended(self) -> bool:
        """False if the input stopped before a newline."""
        return self.raw.endswith("\n")


class LineError(Exception):
    """What is wrong with the input, and on which line."""

    def __init__(self, number: int, cause: object) -> None:
        super().__init__(str(cause))
        self.number = number


def read_lines(stream: Any) -> Iterator[Line]:
    """The lines of a binary stream."""
    number = 1
    try:
        text = _decoded(stream)
        for number in count(1):
            raw = text.readline(MAX_LINE + 1)
            if not raw:
                return
            if len(raw) > MAX_LINE:
                raise LineError(number, f"the line is longer than the limit of {MAX_LINE:,}")
            if not raw.isascii():
                raw = raw.translate(_TIDY)
            yield Line(number, _content(raw, number), raw)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise LineError(number, "the gzip data is damaged or cut short") from None
    except UnicodeError:
        raise LineError(number, "the UTF-16 or UTF-32 text is damaged or cut short") from None


def _content(raw: str, number: int) -> str:
    if "\0" in raw:
        raise LineError(number, "this is binary data, not text")
    text = raw.strip(" \n\x1a\xa0")  # tabs stay: one at the start marks an empty column
    bare = text.strip()
    if not bare.strip(',;" \t') and bare != ";":  # a lone ";" is incremental sparse6
        return ""
    if bare[0] not in '"#%/>s`' and "#" not in text:
        return text
    if failed := _FAILED_CELL.match(bare):  # not to be taken for a comment
        raise LineError(number, f"a cell holds the spreadsheet error {failed[0]}")
    if _REMARK.match(bare):
        return ""
    if bare.startswith(">E "):
        raise LineError(number, f"nauty reports an error: {bare[3:100]}")
    if "#" in text:
        cut = next((m.start() for m in _QUOTE_OR_COMMENT.finditer(text) if m[1]), len(text))
        return text[:cut].rstrip()
    return text


def _decoded(stream: Any) -> io.TextIOWrapper:
    start, stream = _peek(stream)
    if start.startswith(_GZIP):
        start, stream = _peek(gzip.GzipFile(fileobj=stream))
    for magic, what in _FOREIGN.items():
        if start.startswith(magic):
            raise LineError(1, f"this is {what}")
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and start[:2].count(0) == 1:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    return io.TextIOWrapper(stream, encoding, errors)


def _peek(stream: Any) -> tuple[bytes, Any]:
    """The first bytes of a stream that may be a pipe, and a stream that still starts with them."""
    start = stream.read(8)
    return start, io.BufferedReader(_Rejoined(start, stream))


class _Rejoined(io.RawIOBase):
    def __init__(self, start: bytes, rest: Any) -> None:
        self._start = io.BytesIO(start)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._start.readinto(buffer) or int(self._rest.readinto1(buffer))
