"""Child processes that cannot outlive the driver, and what each of them used."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

POLL_SECONDS = 0.02
QUIET_SECONDS = 60


class Outcome(NamedTuple):
    status: int
    output: str
    measures: dict[str, float]


def say(message: str) -> None:
    """Show progress. A closed terminal must not end a long run."""
    with suppress(OSError):
        os.write(2, f"{message}\n".encode())


@contextmanager
def process_group() -> Iterator[int]:
    """A group whose leader kills it when a pipe from the driver closes, however the driver ends."""
    leader = ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"]
    with subprocess.Popen(leader, stdin=subprocess.PIPE, process_group=0) as process:
        yield process.pid


def run(command: Sequence[str], folder: Path, env: Mapping[str, str], group: int) -> Outcome:
    """Keep its output, and give a sign of life every minute."""
    started, shown = time.monotonic(), 0.0
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        child = subprocess.Popen(
            command, cwd=folder, env=env, stdout=log, stderr=log, process_group=group
        )
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            time.sleep(POLL_SECONDS)
            if (seconds := time.monotonic() - started) > shown + QUIET_SECONDS:
                shown = seconds
                say(f"  {command[-1]} has run for {timedelta(seconds=round(seconds))}")
        log.seek(0)
        output = log.read()
    _, status, usage = ended
    child.returncode = os.waitstatus_to_exitcode(status)
    measures = {
        "seconds": round(time.monotonic() - started, 2),
        "cpu_seconds": round(usage.ru_utime + usage.ru_stime, 2),
        "peak_bytes": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024),
    }
    return Outcome(child.returncode, output, measures)
