"""Typed reading of msgpack, in one pass that also hashes the file.

The caller names the type it expects next. So nesting never goes deeper than the format does,
and a length is compared with its limit before anything of that length is built.
"""

import hashlib
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any, BinaryIO, TypeVar

import msgpack

from ..minimal import Rejected, require

T = TypeVar("T")

PIECE = 1 << 20
LONGEST_TRAILER = 64
CUT_SHORT = "the file is cut short"
NIL, BIN_LENGTH_BYTES = b"\xc0", {b"\xc4": 1, b"\xc5": 2, b"\xc6": 4}
ARRAY, MAP = (0x90, 0xDC), (0x80, 0xDE)  # the first tag of the short form, and of the long forms


class HashedFile:
    """A file that hashes what is read, but for the last bytes, which may be the trailer."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.hash, self.held, self.size = file, hashlib.sha256(), b"", 0

    def read(self, size: int = -1) -> bytes:
        data = self.file.read(size)
        self.size += len(data)
        self.held += data
        self.hash.update(memoryview(self.held)[:-LONGEST_TRAILER])
        self.held = self.held[-LONGEST_TRAILER:]
        return data

    def digest(self, end: int) -> bytes:
        """The SHA-256 of the first `end` bytes, where `end` lies among the bytes held back."""
        digest = self.hash.copy()
        digest.update(self.held[: len(self.held) - (self.size - end)])
        return digest.digest()


class Stream:
    """The values of a file, in order. In each method, `what` names the value for an error."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = HashedFile(file)
        self.unpacker = msgpack.Unpacker(
            self.file,
            read_size=PIECE,
            max_buffer_size=4 * PIECE,
            max_str_len=4096,
            max_bin_len=64,
            max_ext_len=0,
            max_array_len=0,  # with no room for elements, `unpack` decodes only scalars
            max_map_len=0,
        )

    def decode(self, step: Callable[[], T], cause: str) -> T:
        try:
            return step()
        except msgpack.OutOfData:
            raise Rejected(CUT_SHORT) from None
        except (ValueError, OverflowError, msgpack.UnpackException):
            raise Rejected(cause) from None

    def scalar(self, what: str, kind: type[T]) -> T:
        cause = f"{what} is not a valid {kind.__name__}"
        value: T = self.decode(self.unpacker.unpack, cause)
        require(type(value) is kind, cause)
        return value

    def integer(self, what: str, low: int = 0, high: int = 2**64 - 1) -> int:
        value = self.scalar(what, int)
        require(low <= value <= high, f"{what} is {value}, outside the range {low} to {high}")
        return value

    def length(self, tags: tuple[int, int], cause: str) -> int:
        """Open an array or a map. msgpack's pure-Python reader would apply the limits of 0 here."""
        [tag], (short, long) = self.raw(1), tags
        if short <= tag < short + 16:
            return tag - short
        require(tag in (long, long + 1), cause)
        return int.from_bytes(self.raw(2 if tag == long else 4), "big")

    def array(self, what: str, low: int, high: int) -> range:
        """Open an array. The caller reads one element for each step of the range."""
        length = self.length(ARRAY, f"{what} is not an array")
        require(low <= length <= high, f"{what} has {length} elements, not {low} to {high}")
        return range(length)

    def integers(self, what: str, low: int, high: int) -> tuple[int, ...]:
        """An array of `low` to `high` non-negative integers."""
        length, cause = len(self.array(what, low, high)), f"{what} must hold integers from 0 up"
        values = self.decode(lambda: tuple(islice(self.unpacker, length)), cause)
        require(len(values) == length, CUT_SHORT)
        require(set(map(type, values)) <= {int} and min(values, default=0) >= 0, cause)
        return values

    def fields(
        self, what: str, readers: Mapping[str, Callable[[], Any]], optional: tuple[str, ...] = ()
    ) -> dict[str, Any]:
        """A map that has each key of `readers` once, its value read by that key's function."""
        found: dict[str, Any] = {}
        for _ in range(self.length(MAP, f"{what} is not a map")):
            key = self.scalar(f"a key of {what}", str)
            require(key in readers, f"{what} has the unknown key {key[:40]!a}")
            require(key not in found, f"{what} repeats the key {key!a}")
            found[key] = readers[key]()
        for key in readers:
            require(key in found or key in optional, f"{what} lacks the key {key!a}")
        return found

    def raw(self, size: int) -> bytes:
        data = bytes(self.unpacker.read_bytes(size))
        require(len(data) == size, CUT_SHORT)
        return data

    def bin_digest(self, what: str) -> bytes | None:
        """None for nil, or the SHA-256 of a bin, which is never held in memory whole."""
        tag, digest = self.raw(1), hashlib.sha256()
        if tag == NIL:
            return None
        require(tag in BIN_LENGTH_BYTES, f"{what} is neither nil nor a bin")
        length = int.from_bytes(self.raw(BIN_LENGTH_BYTES[tag]), "big")
        for start in range(0, length, PIECE):
            digest.update(self.raw(min(PIECE, length - start)))
        return digest.digest()
