"""Run the parts that are missing, beside any other driver that works in the same folder."""

import time
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from .errors import Exit, NotProved
from .files import lock
from .parts import Parts
from .processes import POLL_SECONDS, Child, clock, say

RETRY_SECONDS = 1
PROGRESS_SECONDS = 60


class Schedule:
    def __init__(self, parts: Parts, wanted: Sequence[int], workers: int) -> None:
        self.parts = parts
        self.workers = workers
        self.total = len(wanted)
        self.waiting = parts.missing(wanted)
        self.running: dict[int, tuple[Child, IO[bytes]]] = {}
        self.failure: NotProved | None = None
        self.started = self.shown = time.monotonic()

    def run(self) -> None:
        """A tie ends the run at once. After another failure, the parts under way may finish."""
        if not self.parts.program.exists():
            say("  compiling the search")
            self.parts.project.copy_program(self.parts.program, self.parts.program_digest)
        retry = 0.0
        while self.running or (self.waiting and not self.failure):
            if (self.collect() or time.monotonic() > retry) and not self.failure:
                self.start_more()
                retry = time.monotonic() + RETRY_SECONDS
            if time.monotonic() > self.shown + PROGRESS_SECONDS:
                running = ", ".join(map(str, self.running))
                self.show(f"running {running}" if running else "waiting for another driver")
            time.sleep(POLL_SECONDS)
        if self.failure:
            raise self.failure

    def start_more(self) -> None:
        for part in list(self.waiting):
            if len(self.running) >= self.workers:
                return
            with suppress(BlockingIOError):
                held = lock(self.parts.file(part, ".lock"), wait=False)
                self.waiting.remove(part)
                if self.parts.receipt(part):
                    held.close()
                    self.show(f"part {part} was done by another driver")
                else:
                    self.running[part] = self.parts.start(part), held

    def collect(self) -> bool:
        """Whether a part has ended."""
        for part, (child, held) in self.running.items():
            if outcome := child.outcome():
                del self.running[part]
                try:
                    with held:
                        self.parts.finish(part, outcome)
                except NotProved as failure:
                    if failure.code == Exit.TIE:
                        raise
                    self.failure = self.failure or failure
                    self.waiting.append(part)
                    self.show(f"part {part} failed, and no other will be started")
                else:
                    used = f"{outcome.seconds:.1f} s and {outcome.peak_bytes / 1e9:.2f} GB"
                    self.show(f"part {part} took {used}")
                return True
        return False

    def show(self, news: str) -> None:
        self.shown = time.monotonic()
        done = self.total - len(self.waiting) - len(self.running)
        say(f"  {clock(self.started)}  {done} of {self.total} done; {news}")
