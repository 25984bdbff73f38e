"""Time `csf twins` on random trees of several families, and count those left undecided."""

import random
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from math import isqrt

from measuring import heading, show
from streams import CSF, medians, nauty

import treecsf
from treecsf.twinning.bounds import DEFAULT_STEPS
from treecsf.twinning.verdict import Inquiry

STREAMS = {60: 10_000, 150: 200}  # the trees of each size
SAMPLES = {60: 200, 150: 200, 200: 100, 250: 50, 400: 10}
LARGER = {300: 50, 400: 30, 500: 10}
BASELINE = 25


def caterpillar(n, chance):
    """Each vertex lengthens the spine, or is a leaf at its end, with equal chance."""
    edges, end = [], 0
    for vertex in range(1, n):
        edges.append((end, vertex))
        end = chance.choice((end, vertex))
    return edges


def spider(n, chance):
    """About the square root of n legs, of random lengths."""
    starts = {1, *chance.sample(range(2, n), isqrt(n) - 1)}
    return [(0 if vertex in starts else vertex - 1, vertex) for vertex in range(1, n)]


def cubic(n, chance):
    """Each new leaf hangs from the middle of a random edge, so all degrees are 1 or 3."""
    edges = [(0, 1)]
    for middle in range(2, n, 2):
        u, v = edges.pop(chance.randrange(len(edges)))
        edges += [(u, middle), (middle, v), (middle, middle + 1)]
    return edges


FAMILIES = {"caterpillars": caterpillar, "spiders": spider, "cubic": cubic}


def random_trees(genrang, n, count):
    return [genrang, "-q", "-t", "-S1", str(n), str(count)]


def sample(family, genrang, n, count):
    if family == "random":
        return subprocess.check_output(random_trees(genrang, n, count)).split()
    chance = random.Random(n)
    return [FAMILIES[family](n, chance) for _ in range(count)]


def settle(tree):
    inquiry = Inquiry(treecsf.as_tree(tree).levels, None, DEFAULT_STEPS)
    began = time.thread_time()
    verdict = inquiry.run()
    assert not verdict.twins, tree
    return time.thread_time() - began, verdict.decided


def compare(repeats, growth, gentreeg):
    genrang = nauty(gentreeg, "genrang")
    treecsf.twins(":@")  # compiles the kernel
    pipes = {f"`gentreeg -u {BASELINE}`": (["true"], [gentreeg, "-uq", BASELINE])}
    for n, count in STREAMS.items():
        name = f"`csf twins -`, {count:,} trees on {n}"
        pipes[name] = random_trees(genrang, n, count), [CSF, "twins", "-"]
    heading("times gentreeg")
    runs = medians(pipes, repeats)
    baseline = next(iter(runs.values()))
    for name, run in runs.items():
        show(name, run, f"{run.wall / baseline.wall:.2f}")
    print("\n| family | n | trees | median ms | slowest ms | undecided |\n" + "| --- " * 6 + "|")
    for family in ("random", *FAMILIES):
        sizes = SAMPLES | LARGER if growth and family == "random" else SAMPLES
        for n, count in sorted(sizes.items()):
            with ThreadPoolExecutor(2) as threads:
                results = list(threads.map(settle, sample(family, genrang, n, count)))
            times = [1000 * seconds for seconds, _ in results]
            undecided = sum(not decided for _, decided in results)
            print(
                f"| {family} | {n} | {count} | {statistics.median(times):,.1f} "
                f"| {max(times):,.0f} | {undecided / count:.0%} |",
                flush=True,
            )
