"""From bytes to the lines that matter: compression, encodings, comments and titles."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain, count, islice
from typing import Any, NamedTuple

MAX_LINE = 2**26
MAX_TITLES = 10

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
_WHOLE_FLOAT = re.compile(r"-?[0-9]{1,15}(?:\.0+|(?:\.[0-9]+)?[eE]\+[0-9]{2})")
_PROSE = re.compile(r"""["']?[^\W\d_]+[\s,:;]+\S.*|["']?[^\W\d_]{3,}[\d\W]*""")


class Line(NamedTuple):
    """A line without its comment. `ended` is false if the input stopped before a newline."""

    number: int
    text: str
    ended: bool


Skip = Callable[[Line], None]


class BadLine(Exception):
    """What is wrong with the input, and on which line."""

    def __init__(self, number: int, cause: object) -> None:
        super().__init__(str(cause))
        self.number = number


def content_lines(stream: Any) -> Iterator[Line]:
    """The lines of a binary stream, less blank ones, comments and nauty's log lines."""
    number = 1
    try:
        text = _decoded(stream)
        for number in count(1):
            raw = text.readline(MAX_LINE + 1)
            if not raw:
                return
            if len(raw) > MAX_LINE:
                raise BadLine(number, f"the line is longer than the limit of {MAX_LINE:,}")
            if content := _content(raw, number):
                yield Line(number, content, raw[-1] == "\n")
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise BadLine(number, "the gzip data is damaged or cut short") from None
    except UnicodeError:
        raise BadLine(number, "the UTF-16 or UTF-32 text is damaged or cut short") from None


def is_prose(text: str) -> bool:
    """Whether a line starts with a word, as a title or a header does."""
    return _PROSE.fullmatch(text.strip()) is not None


def plain_number(cell: str) -> str:
    """`12` for `12.0` or `1.2e+01`, as numpy and spreadsheets save it. Other cells are kept."""
    if _WHOLE_FLOAT.fullmatch(cell) and (value := float(cell)).is_integer() and abs(value) < 1e15:
        return str(int(value))
    return cell


def after_titles(
    lines: Iterator[Line], is_title: Callable[[str], bool], skip: Skip
) -> Iterator[Line]:
    """The lines from the first that is no title. If there is none such, nothing is a title."""
    start = list(islice(lines, MAX_TITLES + 1))
    titles = next((i for i, line in enumerate(start) if not is_title(line.text)), 0)
    for line in start[:titles]:
        skip(line)
    return chain(start[titles:], lines)


def _content(raw: str, number: int) -> str:
    if "\0" in raw:
        raise BadLine(number, "this is binary data, not text")
    if not raw.isascii():
        raw = raw.translate(_TIDY)
    text = raw.strip(" \n\x1a\xa0")  # tabs stay: one at the start marks an empty column
    bare = text.strip()
    if not bare.strip(',;" \t') and bare != ";":  # a lone ";" is incremental sparse6
        return ""
    if failed := _FAILED_CELL.match(bare):  # not to be taken for a comment
        raise BadLine(number, f"a cell holds the spreadsheet error {failed[0]}")
    if _REMARK.match(bare):
        return ""
    if bare.startswith(">E "):
        raise BadLine(number, f"nauty reports an error: {bare[3:100]}")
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
            raise BadLine(1, f"this is {what}")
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
