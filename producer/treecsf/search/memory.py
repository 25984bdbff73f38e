"""What a search needs in memory, counted before anything is built."""

from treecsf.support.memory import Needs
from treecsf.trees.levels import count_rooted

# Measured peaks, with a margin, for each rooted tree with at most N/2 vertices.
_SHARED_BYTES = 200
_WORKER_BYTES = 32

_LEAST_WORKER_BYTES = 32 * 2**20
_RIVALS_PER_TREE = 100  # on all n up to N, in a strong sieve


def estimate(n: int, q: int) -> Needs:
    """The tables, one worker's arrays, and the ties that the first round's prime q leaves."""
    trees = sum(count_rooted(max(n // 2, 1)))
    pairs = trees * _RIVALS_PER_TREE
    return Needs(
        shared_bytes=trees * _SHARED_BYTES,
        worker_bytes=_LEAST_WORKER_BYTES + trees * _WORKER_BYTES,
        tied_trees=1000 + 2 * min(pairs, 3 * pairs // q),
    )
