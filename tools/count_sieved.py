"""Do the work of `csf collisions n --cuts K` for each n up to N at once, and count the rivals too.

    python tools/count_sieved.py N K [GIB] > counts.json

Another search can be compared with these numbers. Pairs are in sparse6. GIB is the memory to
plan for, as in `--memory`; by default it is what is available.
"""

import json
import sys

from treecsf.api import plan_survey
from treecsf.cli.progress import ProgressDisplay
from treecsf.formats.writing import Format, format_tree


def main(n: int, cuts: int, gib: int | None = None) -> None:
    survey, budget = plan_survey(n, cuts, None, None if gib is None else gib * 2**30)
    display = ProgressDisplay(quiet=False)
    with display:
        display.start(survey.label, survey.shards, 0, None)
        listing = survey.listing(budget)
        found = list(listing.pairs(lambda: display.advance(1), smaller=True))
    pairs = [[format_tree(levels, Format.SPARSE6) for levels in pair] for pair in found]
    rivals = dict(enumerate(listing.sieved, 1))
    print(json.dumps({"n": n, "cuts": cuts, "rivals": rivals, "pairs": pairs}))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*map(int, sys.argv[1:]))
