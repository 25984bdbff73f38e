"""Every way for a run to end without a theorem."""

from enum import IntEnum


class Exit(IntEnum):
    TIE = 1
    USAGE = 2
    SOME_PARTS = 3
    NO_LEAN = 4
    MEMORY = 5
    REJECTED = 6
    INTERRUPTED = 130


class NotProved(Exception):
    def __init__(self, code: Exit, cause: str) -> None:
        super().__init__(cause)
        self.code = code
