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
        self.begin(1)

    def begin(self, workers: int) -> None:
        self.workers, self.results, self.untimed = workers, 0, 0
        self.started = self.shown = monotonic()

    def pace(self, now: float) -> str:
        """The speed and the time left, once there are three results for each worker."""
        if self.results < 3 * self.workers or self.done == self.untimed or now == self.started:
            return ""
        rate = (self.done - self.untimed) / (now - self.started)
        left = timedelta(seconds=round((self.work - self.done) / rate))
        return f", {rate:,.{2 * (rate < 100)}f} {self.unit}/s, {left} left"

    def advance(self, work: int) -> None:
        self.done, self.results, now = self.done + work, self.results + 1, monotonic()
        if self.results == self.workers:  # in its first shard, a worker builds or copies its tables
            self.started, self.untimed = now, self.done
        if not self.done or now - self.shown < (
            TERMINAL_INTERVAL if self.terminal else LOG_INTERVAL
        ):
            return
        self.shown, share = now, self.done / self.work
        status = f"{share:4.0%}{self.pace(now)}"
        self.draw(f"[{'#' * int(BAR * share):{BAR}}] {status}")
        if not (self.quiet or self.terminal):
            note(f"checking {self.name}: {status}\n")

    def draw(self, status: str | None) -> None:
        if self.terminal and not self.quiet:
            line = f"> {self.name[:12]} {status}" if status else ""
            note(f"\r\x1b[K{line}")

    def close(self) -> None:
        self.draw(None)
