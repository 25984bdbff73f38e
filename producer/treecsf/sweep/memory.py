"""What a sweep needs in memory, counted before anything is built."""

import math

from treecsf.support.memory import Needs
from treecsf.sweep.cut import LONGEST_ROW, choose_cut, table_sizes
from treecsf.trees.levels import count_trees

WORD_BYTES = 8
ROW_BYTES = 32

# Measured peaks, rounded up.
_FOREST_BYTES = 130
_ENTRY_BYTES = 56

_MOST_PASSES = 8  # over a shard of average size; rather than more, run fewer workers


def estimate(n: int, shards: int, q: int) -> Needs:
    """The tables, one worker's rows and buckets, and the ties that the prime q leaves."""
    sizes = table_sizes(choose_cut(n))
    trees = count_trees(n)
    mean = trees // shards
    rows = sizes.short_entries + 4 * mean // LONGEST_ROW
    # About three times what chance gives with equal shards, because shards are not equal.
    partners = 3 * trees / shards / q
    return Needs(
        shared_bytes=sizes.forests * _FOREST_BYTES + sizes.entries * _ENTRY_BYTES,
        worker_bytes=rows * ROW_BYTES + max(2**22, mean * WORD_BYTES // _MOST_PASSES),
        tied_trees=min(trees, 1000 + math.ceil(trees * partners)),
    )
