"""What the commands share: their set-up, and the way errors become exit codes."""

import atexit
import gc
import os
import signal
import sys
from typing import NoReturn

import typer

from treecsf.errors import TreecsfError

EXIT_INSEPARABLE = 1
EXIT_ERROR = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


def new_app() -> typer.Typer:
    """A command line with plain help, which starts much faster than rich help."""
    return typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def run(app: typer.Typer) -> None:
    """Run a command line, and report an expected error in one line, with its exit code."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Large inputs, and Numba, make very many objects that are no garbage, even at the exit.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    try:
        try:
            app()
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _end_broken_pipe()
    except SystemExit as stop:
        if isinstance(stop.__context__, BrokenPipeError):  # typer makes this exit code 1
            _end_broken_pipe()
        raise
    except TreecsfError as error:
        _fail(str(error))
    except MemoryError:
        _fail("not enough memory")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _fail(place + (error.strerror or str(error)))


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that it is safe on a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _fail(cause: str) -> NoReturn:
    print(f"error: {printable(cause)}", file=sys.stderr)
    _discard_output()
    sys.exit(EXIT_ERROR)


def _end_broken_pipe() -> NoReturn:
    _discard_output()
    sys.exit(EXIT_BROKEN_PIPE)


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing on output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
