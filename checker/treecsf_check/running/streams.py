"""Standard output and error, either of which may be closed or full.

A verdict that cannot be printed is an error. A lost message changes nothing.
"""

import sys
from contextlib import suppress

from ..reading.model import CannotCheck


def printable(text: str) -> str:
    """Escape all but printable ASCII, so that no text can start a line or steer a terminal."""
    return "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)


def say(line: str) -> None:
    try:
        sys.stdout.write(f"{line}\n")
        sys.stdout.flush()
    except (AttributeError, BrokenPipeError, ValueError):
        raise CannotCheck("standard output was closed") from None
    except OSError as error:
        raise CannotCheck(f"cannot write to standard output: {error}") from None


def note(text: str) -> None:
    with suppress(AttributeError, OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()


def complain(cause: str) -> None:
    note(f"error: {printable(cause)}\n")


def cause_of(error: BaseException) -> str:
    if isinstance(error, CannotCheck | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "not enough memory"
    if isinstance(error, ImportError):
        return f"a library is missing or broken: {error}"
    return f"unexpected {type(error).__name__}: {error}"


def settle(name: str) -> bool:
    """Flush a stream. If that fails, drop it: Python would try again and change the exit code."""
    try:
        getattr(sys, name).flush()
    except (AttributeError, OSError, ValueError):
        setattr(sys, name, None)
        return False
    return True
