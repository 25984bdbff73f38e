"""The journal of finished shards, from which an interrupted run resumes.

It is a sequence of records, each a length, a SHA-256 and a shard in msgpack. The hash covers the
method's identity too, so a record that is torn, damaged or from another run fails it.
"""

import hashlib
from pathlib import Path

import msgpack

from treecsf.running.method import Method, Summary
from treecsf.separation.refinement import Entry

_LAYOUT = "treecsf-journal-1"
_LENGTH_BYTES = 8
_PREFIX_BYTES = _LENGTH_BYTES + hashlib.sha256().digest_size


class Journal:
    """The journal of a method in `folder`. Another identity has another file."""

    def __init__(self, folder: Path, method: Method) -> None:
        self._summary_type = method.summary_type
        self._identity: bytes = msgpack.packb([_LAYOUT, *method.identity])
        self.path = folder / f"{hashlib.sha256(self._identity).hexdigest()[:16]}.journal"

    def recover(self) -> tuple[dict[int, Summary], bool]:
        """The shards before the first bad record, and whether there was one. It is cut off."""
        shards: dict[int, Summary] = {}
        if not self.path.exists():
            return shards, False
        size, good = self.path.stat().st_size, 0
        with self.path.open("r+b") as stream:
            while prefix := stream.read(_PREFIX_BYTES):
                payload = stream.read(min(int.from_bytes(prefix[:_LENGTH_BYTES], "big"), size))
                if prefix != self._prefix(payload):
                    break
                *fields, ties = msgpack.unpackb(payload)
                ties = [[Entry(tuple(levels), residues) for levels, residues in t] for t in ties]
                shard = self._summary_type(*fields, ties)
                shards[shard.index] = shard
                good = stream.tell()
            stream.truncate(good)
        return shards, good < size

    def append(self, shard: Summary) -> None:
        """Record a finished shard."""
        payload = msgpack.packb(list(vars(shard).values()))
        try:
            with self.path.open("ab") as stream:
                stream.write(self._prefix(payload) + payload)
        except OSError as error:
            error.filename = str(self.path)
            raise

    def _prefix(self, payload: bytes) -> bytes:
        digest = hashlib.sha256(self._identity + payload).digest()
        return len(payload).to_bytes(_LENGTH_BYTES, "big") + digest
