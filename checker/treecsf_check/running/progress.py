"""Messages on standard error: a bar on a terminal, and an occasional line in a log."""

import sys
from datetime import timedelta
from time import monotonic

from .streams import note, printable

BAR = 20
TERMINAL_INTERVAL, LOG_INTERVAL = 0.2, 30.0  # seconds between updates


class Progress:
    def __init__(self, name: str, work: int, unit: str, quiet: bool) -> None:
        self.name, self.work, self.unit = printable(name), work, unit
        self.quiet, self.done = quiet, 0
        self.terminal = sys.stderr is not None and sys.stderr.isatty()
        self.draw("preparing")
        self.begin()

    def begin(self) -> None:
        self.started = self.shown = monotonic()

    def advance(self, work: int) -> None:
        self.done, now = self.done + work, monotonic()
        if not self.done or now - self.shown < (
            TERMINAL_INTERVAL if self.terminal else LOG_INTERVAL
        ):
            return
        self.shown, share, rate = now, self.done / self.work, self.done / (now - self.started)
        left = timedelta(seconds=round((self.work - self.done) / rate))
        status = f"{share:4.0%}, {rate:,.{2 * (rate < 100)}f} {self.unit}/s, {left} left"
        self.draw(f"[{'#' * int(BAR * share):{BAR}}] {status}")
        if not (self.quiet or self.terminal):
            note(f"checking {self.name}: {status}\n")

    def draw(self, status: str | None) -> None:
        if self.terminal and not self.quiet:
            line = f"> {self.name[:12]} {status}" if status else ""
            note(f"\r\x1b[K{line}")

    def close(self) -> None:
        self.draw(None)
