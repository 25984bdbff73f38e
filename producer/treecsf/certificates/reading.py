"""Reading a certificate, to show it or to replay it. Judging its claim is the checker's job."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import msgpack

from treecsf.certificates.model import ALL_TREES, FORMAT, LISTED_TREES, VERSION, Header, Shard
from treecsf.errors import InputError
from treecsf.functions.rounds import Round
from treecsf.separation import parameters as limits
from treecsf.separation.parameters import ShardKey
from treecsf.separation.refinement import Entry

_PIECE = 2**20
_BIN_WIDTHS = {b"\xc4": 1, b"\xc5": 2, b"\xc6": 4}
_WORD = 2**64 - 1


@dataclass(frozen=True)
class Certificate:
    """A certificate in memory. Listed residues stay in the file: `listings` says where."""

    header: Header
    shards: list[Shard]
    listings: dict[int, range]  # by shard, the positions in the file of its listed residues
    entries: list[Entry]  # the body of listed-trees
    size: int
    sha256: str


def read_certificate(path: Path) -> Certificate:
    """Read a whole certificate, and confirm its trailer."""
    with _opened(path) as source:
        header = _header(source)
        shards: list[Shard] = []
        listings: dict[int, range] = {}
        entries: list[Entry] = []
        if header.shard_key is None:
            entries = _entries(source.record()["entries"], header)
            _require(len(entries) == header.trees, "it lists another number of trees than it says")
        else:
            for index in range(header.shard_key.modulus):
                fields = source.record()
                _require(fields["index"] == index, f"shard {index} is out of place")
                ties = [_entries(tie, header) for tie in fields["ties"]]
                _require(
                    all(len(tie) > 1 and all(e.residues for e in tie) for tie in ties),
                    f"a tie of shard {index} is incomplete",
                )
                shards.append(Shard(index, _int(fields["trees"]), _int(fields["checksum"]), ties))
                if fields["residues"] is not None:
                    listings[index] = fields["residues"]
        body_size = source.position()
        trailer = source.record()
        size = source.position()
        _require(size == source.size, "something follows its trailer")
        body_hash, file_hash = source.hashes(body_size)
        _require(trailer["sha256"] == body_hash, "its SHA-256 does not match")
        return Certificate(header, shards, listings, entries, size, file_hash.hex())


class _Source:
    """A file of msgpack maps in which the value of `residues` is stepped over, not loaded."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.size = stream.seek(0, 2)
        self._seek(0)

    def position(self) -> int:
        return self._start + self._unpacker.tell()

    def record(self) -> dict[str, Any]:
        fields = {}
        for _ in range(self._unpacker.read_map_header()):
            key = self._unpacker.unpack()
            fields[key] = self._listing() if key == "residues" else self._unpacker.unpack()
        return fields

    def hashes(self, size: int) -> tuple[bytes, bytes]:
        """The SHA-256 of the first `size` bytes, and of all. This ends the reading of records."""
        self._stream.seek(0)
        digest = hashlib.sha256()
        for start in range(0, size, _PIECE):
            digest.update(self._stream.read(min(_PIECE, size - start)))
        first = digest.digest()
        digest.update(self._stream.read())
        return first, digest.digest()

    def _listing(self) -> range | None:
        marker = bytes(self._unpacker.read_bytes(1))
        if marker == b"\xc0":
            return None
        _require(marker in _BIN_WIDTHS, "a shard's residues are cut short, or neither nil nor bin")
        size = int.from_bytes(self._unpacker.read_bytes(_BIN_WIDTHS[marker]), "big")
        listing = range(self.position(), self.position() + size)
        self._seek(listing.stop)
        return listing

    def _seek(self, position: int) -> None:
        self._start = self._stream.seek(position)
        self._unpacker = msgpack.Unpacker(
            self._stream,
            read_size=2**14,
            # Without its C extension, msgpack buffers all of a value, such as all the entries.
            max_buffer_size=self.size + 2 * limits.MAX_HEADER_BYTES,
            max_str_len=limits.MAX_HEADER_BYTES,
            max_bin_len=limits.MAX_HEADER_BYTES,
            max_ext_len=limits.MAX_HEADER_BYTES,
            max_array_len=self.size,
            use_list=False,
        )


@contextmanager
def _opened(path: Path) -> Iterator[_Source]:
    with path.open("rb") as stream:
        try:
            yield _Source(stream)
        except InputError as error:
            cause = str(error)
        except msgpack.OutOfData:
            cause = "it is empty or cut short"
        except KeyError as error:
            cause = f"the key {error} is missing"
        except (ValueError, TypeError, msgpack.UnpackException):
            cause = "its content does not have the form of one"
        else:
            return
    raise InputError(f"cannot read {path} as a certificate: {cause}")


def _header(source: _Source) -> Header:
    fields = source.record()
    _require(fields.get("format") == FORMAT, "it is in another format")
    version = _int(fields["version"])
    _require(version == VERSION, f"it has format version {version}; this release reads {VERSION}")
    _require(fields["kind"] in (ALL_TREES, LISTED_TREES), "its kind is unknown")
    _require(isinstance(fields["seed"], str), "its seed is not a string")
    rounds = tuple(_round(round_) for round_ in fields["rounds"])
    _int(len(rounds), 1, limits.MAX_ROUNDS)
    if fields["kind"] == LISTED_TREES:
        return Header(_int(fields["trees"], 1), rounds, fields["seed"])
    modulus = _int(fields["shard_key"]["modulus"], 1, limits.MAX_SHARDS)
    w1, w2, w3 = (_int(w, 0, modulus - 1) for w in fields["shard_key"]["weights"])
    n = _int(fields["n"], 1, limits.MAX_N)
    return Header(
        _int(fields["trees"], 1), rounds, fields["seed"], n, ShardKey((w1, w2, w3), modulus)
    )


def _round(fields: Any) -> Round:
    q = _int(fields["q"], 2)
    _int(len(fields["c"]), 1, limits.MAX_TRUNCATION)
    return Round(q, tuple(_int(value, 0, q - 1) for value in fields["c"]))


def _entries(values: Any, header: Header) -> list[Entry]:
    entries = []
    for levels, residues in values:
        previous = -1
        for level in levels:
            previous = _int(level, 0 if previous < 0 else 1, previous + 1)
        _require(previous >= 0, "a tree is empty")
        _require(len(residues) <= len(header.rounds), "a tree has more residues than rounds")
        entries.append(Entry(tuple(levels), [_int(value) for value in residues]))
    return entries


def _int(value: Any, low: int = 0, high: int = _WORD) -> int:
    if type(value) is not int or not low <= value <= high:
        raise InputError(f"it has {value!r:.40} where a number from {low} to {high} belongs")
    return value


def _require(condition: bool, cause: str) -> None:
    if not condition:
        raise InputError(cause)
