"""Records of passed shards: FOLDER/<the certificate's SHA-256>/<shard>.json.

A receipt is trusted, not proved. One that is torn, or was made for anything else, is ignored.
"""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from .. import SOURCE_SHA256, __version__
from ..reading.model import Certificate
from ..verdict import Passed


class Receipts:
    def __init__(self, folder: Path, certificate: Certificate, plain: bool) -> None:
        self.folder, self.shards = folder / certificate.sha256, len(certificate.shards)
        self.subject = {
            "sha256": certificate.sha256,
            "checker": __version__,
            "source_sha256": SOURCE_SHA256,
            "plain": plain,
        }
        self.folder.mkdir(parents=True, exist_ok=True)

    def load(self) -> list[Passed]:
        found = []
        for number in range(self.shards):
            with suppress(FileNotFoundError, ValueError, RecursionError):
                match json.loads((self.folder / f"{number}.json").read_bytes()):
                    case {"stages": dict(stages), "on_cluster": bool(on_cluster), **rest}:
                        timed = all(type(s) is float and 0 <= s < 1e9 for s in stages.values())
                        if timed and rest == self.subject | {"shard": number}:
                            found.append(Passed(number, stages, on_cluster))
        return found

    def save(self, passed: Passed) -> None:
        draft = self.folder / f"{secrets.token_hex(8)}.tmp"
        receipt = self.subject | {
            "shard": passed.number,
            "stages": passed.stages,
            "on_cluster": passed.on_cluster,
        }
        draft.write_text(json.dumps(receipt) + "\n")
        draft.replace(self.folder / f"{passed.number}.json")
