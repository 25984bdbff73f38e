"""Reading ahead in large blocks, without keeping a slow writer waiting for its answers."""

import select
from time import monotonic
from typing import Any

BLOCK_BYTES = 2**20
STEP_BYTES = 2**16  # what a pipe holds
SMALL_BYTES = 2**12  # less than this comes from a writer who may wait for an answer

_PAUSE_SECONDS = 0.02
_BLOCK_SECONDS = 0.2


class Blocks:
    """Reads `buffer` by at most `step` bytes a call. `origin` is the file or pipe behind it.

    An error ends the reading, and is kept until all that came before it has been used.
    """

    def __init__(self, buffer: Any, origin: Any, step: int) -> None:
        self._buffer, self._origin, self._step = buffer, origin, step
        self.ended = False
        self.error: Exception | None = None

    def read(self, idle: bool) -> bytes:
        """A block, or less if the input is slow. Only an `idle` caller waits for the first byte."""
        parts: list[bytes] = []
        size, deadline = 0, monotonic() + _BLOCK_SECONDS
        while size < BLOCK_BYTES and not self.ended:
            patience = 0 if idle and size < SMALL_BYTES else _PAUSE_SECONDS
            if (size or not idle) and not (monotonic() < deadline and self._ready(patience)):
                break
            try:
                parts.append(self._buffer.read1(self._step))
            except Exception as error:
                self.error = error
                parts.append(b"")
            size += len(parts[-1])
            self.ended = not parts[-1]
        return b"".join(parts)

    def _ready(self, seconds: float) -> bool:
        try:
            return bool(select.select([self._origin], [], [], seconds)[0])
        except (OSError, ValueError):  # the system cannot tell
            return True
