"""Records of passed shards: FOLDER/<the certificate's SHA-256>/<shard>.json.

A receipt is trusted, not proved. One that is torn, or was made for anything else, is ignored.
"""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .. import SOURCE_SHA256, __version__
from ..reading.model import CannotCheck, Certificate
from ..verdict import Passed

ABSENT_OR_TORN = FileNotFoundError, ValueError, RecursionError


class ReceiptError(CannotCheck):
    """A fault of the folder of receipts, and not of the certificate."""


@contextmanager
def failing_to(action: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ReceiptError(f"cannot {action}: {error.strerror or error}") from None


class Receipts:
    def __init__(self, folder: Path, certificate: Certificate, plain: bool) -> None:
        self.folder, self.shards = folder / certificate.sha256, len(certificate.shards)
        self.subject = {
            "sha256": certificate.sha256,
            "checker": __version__,
            "source_sha256": SOURCE_SHA256,
            "plain": plain,
        }
        with failing_to(f"keep receipts in {folder}"):
            self.folder.mkdir(parents=True, exist_ok=True)

    def load(self) -> list[Passed]:
        found = []
        for number in range(self.shards):
            path = self.folder / f"{number}.json"
            with failing_to(f"read the receipt {path}"), suppress(*ABSENT_OR_TORN):
                match json.loads(path.read_bytes()):
                    case {"stages": dict(stages), "on_cluster": bool(on_cluster), **rest}:
                        timed = all(type(s) is float and 0 <= s < 1e9 for s in stages.values())
                        if timed and rest == self.subject | {"shard": number}:
                            found.append(Passed(number, stages, on_cluster))
        return found

    def save(self, passed: Passed) -> None:
        path = self.folder / f"{passed.number}.json"
        draft = self.folder / f"{secrets.token_hex(8)}.tmp"
        receipt = self.subject | {
            "shard": passed.number,
            "stages": passed.stages,
            "on_cluster": passed.on_cluster,
        }
        try:
            with failing_to(f"write the receipt {path}"):
                draft.write_text(json.dumps(receipt) + "\n")
                draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()
