"""Every way for a run to end without a theorem."""

import errno
import resource
import signal
from enum import IntEnum

NO_MEMORY = ("out of memory", "bad_alloc", "failed to create thread", "exited with code 137")
REFUSED = ("resource temporarily unavailable", "cannot allocate memory")  # as a fork fails
NO_ROOM = ("no space left", "quota exceeded")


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


def no_memory(cause: str) -> NotProved:
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        cause += ". Lift `ulimit -v`: Lean reserves far more addresses than it uses"
    return NotProved(Exit.MEMORY, f"{cause}.")


def refusal(error: OSError) -> NotProved:
    """The system would not start a process, or would not read or write a file."""
    if error.errno in (errno.EAGAIN, errno.ENOMEM):
        return no_memory(f"the system refused a process or memory: {error.strerror}")
    return NotProved(Exit.USAGE, str(error))


def failure(what: str, status: int, output: str) -> NotProved:
    """Lake has one status for every fault, so its words must tell them apart."""
    if status == -signal.SIGKILL or any(sign in output.lower() for sign in NO_MEMORY + REFUSED):
        return no_memory(f"{what} was killed, or ran out of memory or processes")
    code = Exit.USAGE if any(sign in output.lower() for sign in NO_ROOM) else Exit.REJECTED
    lines = [line for line in output.splitlines() if not line.startswith(("✔", "trace:"))]
    hint = "If a compiled file is damaged, as by a full disk, delete it: Lake builds it again."
    return NotProved(code, "\n".join([f"{what} ended with {status}:", *lines, hint]))
