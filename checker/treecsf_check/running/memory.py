"""How much memory there is, and how many workers and passes fit in it."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .._counting import forest_count, rooted_count
from ..packed.sweep import own_blocks
from ..reading.model import CannotCheck, Certificate, Header

MIB = 2**20
PROCESS = 64 * MIB  # an interpreter with its libraries and small buffers
MOST_PASSES = 64
CGROUP_FILES = {  # by controller: the mount point, the limit, the use, and its reclaimable part
    "": ("", "memory.max", "memory.current", "inactive_file"),
    "memory": ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def number_after(label: str, path: Path) -> int:
    found = re.search(rf"^{label}\s+(\d+)", path.read_text(), re.MULTILINE)
    return int(found[1]) if found else 0


def container_room(root: Path) -> Iterator[int]:
    """What each memory limit on this process's control groups, and their parents, leaves free."""
    groups = re.findall(r"^\d+:(memory|):/(.*)$", (root / "proc/self/cgroup").read_text(), re.M)
    for controller, group in groups:
        mount, limit, use, reclaimable = CGROUP_FILES[controller]
        for level in (Path(group), *Path(group).parents):
            folder = root / "sys/fs/cgroup" / mount / level
            with suppress(OSError, ValueError):  # no such file, or the limit is "max"
                room = int((folder / limit).read_text()) - int((folder / use).read_text())
                yield room + number_after(reclaimable, folder / "memory.stat")


def available(root: Path = Path("/")) -> int:
    """The default budget: most of what is free on Linux, and half of all memory elsewhere."""
    with suppress(OSError):
        free = 1024 * number_after("MemAvailable:", root / "proc/meminfo")
        return min([free, *container_room(root)]) * 19 // 20
    if hasattr(os, "sysconf"):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    return 4096 * MIB


def table_bytes(header: Header, plain: bool) -> int:
    """An upper estimate of the peak memory of building and keeping the sweep's tables."""
    n, modulus = header.n, header.shard_key.modulus
    if plain:
        return header.trees * n * 5 // 4
    tails = {size: forest_count(n - size - 1, size) for size in range(1, n // 2 + 1)}
    kept = sum(count * (1 + own_blocks(n, size)) for size, count in tails.items())
    cells = min(kept, n * n * modulus // 4)
    heads = sum(map(rooted_count, tails))
    scratch = max(tails.values(), default=0) * (150 + 600 // modulus)
    return 60 * kept + 400 * cells + 400 * heads + scratch


def plan(certificate: Certificate, plain: bool, jobs: range, budget: int) -> tuple[int, int]:
    """The best number of workers among `jobs`, and how many residues each may hold at once."""
    header, shards = certificate.header, certificate.shards
    fullest = max(shard.trees for shard in shards)
    least = min(fullest, max(fullest // MOST_PASSES, 2**16, *(len(s.entries) for s in shards)))
    shared = PROCESS + certificate.footprint + table_bytes(header, plain)
    # A forked worker ends up with its own copy of the Python objects that it touches.
    private = PROCESS + certificate.footprint + 100 * rooted_count(header.n // 2 + 1)
    capacities = {j: min(fullest, ((budget - shared) // j - private) // 8) for j in jobs}
    choices = [(j, capacity) for j, capacity in capacities.items() if capacity >= least]
    if not choices:
        needed = (shared + jobs[0] * (private + 8 * least)) // MIB + 1
        raise CannotCheck(f"not enough memory: it needs {needed} MiB, and has {budget // MIB} MiB")

    def duration(choice: tuple[int, int]) -> float:
        """Each pass repeats the arithmetic; sorting costs about half a pass, once."""
        workers, capacity = choice
        return sum(s.trees * (s.trees // (capacity + 1) + 1.5) for s in shards) / workers

    return min(choices, key=duration)
