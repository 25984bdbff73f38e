"""What a job needs in memory and on disk, and how it shares out the memory that it has."""

import math
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from treecsf.certificates.model import residue_width
from treecsf.errors import ResourceError
from treecsf.running.job import Job, Sweep
from treecsf.support.sizes import format_size
from treecsf.sweep.cut import LONGEST_ROW, choose_cut, table_sizes
from treecsf.trees.levels import count_trees

WORD_BYTES = 8
ROW_BYTES = 32

# Measured peaks, rounded up.
_PROGRAM_BYTES = 320 * 2**20  # Python, Numba and its compiler
_FOREST_BYTES = 130
_ENTRY_BYTES = 56
_WORKER_BYTES = 16 * 2**20  # apart from its rows and its buckets
_SHARD_BYTES = 500
_TIED_TREE_BYTES = 1200

_MOST_PASSES = 8  # over a shard of average size; rather than more, run fewer workers


class Budget(NamedTuple):
    """How many workers run, each one's bytes for rows and buckets, and the room for tied trees."""

    workers: int
    worker_bytes: int
    tied_trees: int


def plan_memory(sweep: Sweep, jobs: int, memory: int) -> Budget:
    """Share out `memory` among at most `jobs` workers, or say how much the sweep needs."""
    sizes = table_sizes(choose_cut(sweep.n))
    shards = sweep.shard_key.modulus
    mean = count_trees(sweep.n) // shards
    tied = _expected_tied_trees(sweep)
    shared = _PROGRAM_BYTES + sizes.forests * _FOREST_BYTES + sizes.entries * _ENTRY_BYTES
    shared += shards * _SHARD_BYTES + tied * _TIED_TREE_BYTES
    rows = sizes.short_entries + 4 * mean // LONGEST_ROW
    least = _WORKER_BYTES + rows * ROW_BYTES + max(2**22, mean * WORD_BYTES // _MOST_PASSES)
    if memory < shared + least:
        advice = "; a larger prime would leave fewer ties" if tied > 10**5 else ""
        raise ResourceError(
            f"n = {sweep.n} needs {format_size(shared + least)} of memory, "
            f"and has {format_size(memory)}{advice}"
        )
    for_ties = (memory - shared - least) // 8
    room = memory - shared - for_ties
    workers = min(jobs, shards, room // least)
    return Budget(workers, room // workers - _WORKER_BYTES, tied + room_for_ties(for_ties))


def room_for_ties(memory: int) -> int:
    """How many tied trees fit in this much memory."""
    return memory // _TIED_TREE_BYTES


def require_room_for_ties(tied_trees: int, room: int) -> None:
    """Stop at ties that chance did not predict, before they exhaust the memory."""
    if tied_trees > room:
        raise ResourceError(
            f"more than {room:,} trees are tied after the first round, "
            "which is all that memory holds; raise --prime-bits, or give it more memory"
        )


def disk_needed(job: Job) -> int:
    """An estimate, on the high side, for the certificate and its checkpoint together."""
    listing = job.trees * residue_width(job.rounds[0].q) if job.listed else 0
    ties = 2 * _expected_tied_trees(job.sweep) * (job.n + 32)
    return listing + ties + 160 * job.shard_key.modulus + 2**14


def available_memory(
    membership: Path = Path("/proc/self/cgroup"), groups: Path = Path("/sys/fs/cgroup")
) -> int:
    """Nine tenths of the free memory, or of the limit of a container if that is lower."""
    amounts = [psutil.virtual_memory().available]
    with suppress(OSError):
        for line in membership.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                with suppress(OSError, ValueError):  # no such group here, or no limit ("max")
                    amounts.append(int((groups / controllers / folder / name).read_text()))
    return min(amounts) * 9 // 10


def _expected_tied_trees(sweep: Sweep) -> int:
    """About three times what chance gives with equal shards, because shards are not equal."""
    trees = count_trees(sweep.n)
    rivals = 3 * trees / sweep.shard_key.modulus / sweep.round.q
    return min(trees, 1000 + math.ceil(trees * rivals))
