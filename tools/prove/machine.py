"""What a part needs, and what this machine has."""

import os
import re
from contextlib import suppress
from pathlib import Path

from .errors import no_memory

# A part's peak: Lean's own bytes, the program's at 37 vertices, and their growth for two more.
PART_MEMORY = (0.7e9, 0.45e9, 2.73)


def part_bytes(n: int) -> float:
    lean, at_37, growth = PART_MEMORY
    return lean + at_37 * growth ** (n // 2 - 37 // 2)


def require_memory(n: int, memory: int) -> None:
    if part_bytes(n) > memory:
        raise no_memory(
            f"one part needs about {part_bytes(n) / 1e9:.3g} GB of memory for {n} vertices, "
            f"and the run has {memory / 1e9:.3g} GB. More parts would need no less"
        )


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def free_bytes() -> int:
    """What the system has free, within the limits of a container or a batch job."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    with suppress(OSError):
        free = re.findall(r"MemAvailable: *(\d+) kB", Path("/proc/meminfo").read_text())
        limits += [1024 * int(kilobytes) for kilobytes in free]
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            group = Path(line.split(":", 2)[2].lstrip("/"))
            for folder in (group, *group.parents):
                for limit in (f"{folder}/memory.max", f"memory/{folder}/memory.limit_in_bytes"):
                    with suppress(OSError, ValueError):
                        limits.append(int(Path("/sys/fs/cgroup", limit).read_text()))
    return min(limits)
