"""Time `csf` on all trees of one size in a pipe, against nauty's programs on the same stream."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import CPUS, Run, heading, show

from treecsf.streams.loading import LEAST_LISTED_ORDER
from treecsf.trees.levels import count_trees

ORDER, LARGE_ORDER = 22, 25
CSF = Path(sys.executable).with_name("csf")
LIBRARY = "import sys, treecsf as t; assert t.distinguish(t.read_trees(sys.argv[1])).separated"
EVAL = "eval - --q 1000000007 --c 2,3,5"
# These two would add Python's compiler to the start-up, and a system call to each few lines.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
}


def start(arguments, **settings):
    return subprocess.Popen(
        list(map(str, arguments)),
        env=ENVIRONMENT,
        preexec_fn=lambda: os.sched_setaffinity(0, CPUS[:2]),
        **settings,
    )


def piped(writer, arguments, expected=0):
    """Run `writer | arguments > /dev/null`. The CPU time and the exact peak are the reader's.

    GNU time starts the reader, because the kernel's peak for a process starts at its parent's size.
    """
    began = time.perf_counter()
    with tempfile.NamedTemporaryFile() as peak, start(writer, stdout=subprocess.PIPE) as source:
        timed = ["time", "--quiet", "--format=%M", f"--output={peak.name}", *arguments]
        process = start(timed, stdin=source.stdout, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        kibibytes = int(peak.read())
    if process.returncode != expected or source.returncode:
        sys.exit(f"{writer} | {arguments} failed")
    wall = time.perf_counter() - began
    return Run(wall, usage.ru_utime + usage.ru_stime, kibibytes * 1024, "")


def nauty(gentreeg, name):
    """Another program of the same installation."""
    return name.join(gentreeg.rsplit("gentreeg", 1))


def rows(n, gentreeg, folder):
    """By name, the writer and the reader of each pipe. A baseline heads the rows that it is for."""
    countg, ranlabg = nauty(gentreeg, "countg"), nauty(gentreeg, "ranlabg")
    listed, relabelled = folder / f"trees{n}.s6", folder / f"relabelled{n}.s6"
    with listed.open("wb") as out:
        subprocess.run([gentreeg, "-q", str(n)], stdout=out, check=True)
    subprocess.run([ranlabg, "-q", "-S1", listed, relabelled], check=True)
    calls = ["distinguish -", EVAL, "distinguish - --k 5", "distinguish - --cuts 5"]
    return {
        "`countg -q`": (["cat", listed], [countg, "-q"]),
        **{f"`csf {call}`": (["cat", listed], [CSF, *call.split()]) for call in calls},
        "`distinguish(read_trees(path))`": (["true"], [sys.executable, "-c", LIBRARY, listed]),
        "`countg -q`, relabelled": (["cat", relabelled], [countg, "-q"]),
        "`csf distinguish -`, relabelled": (["cat", relabelled], [CSF, "distinguish", "-"]),
        f"`gentreeg -q {n}`": (["true"], [gentreeg, "-q", n]),
        f"`csf trees {n}`": (["true"], [CSF, "trees", n]),
    }


def medians(pipes, repeats):
    rounds = [{name: piped(*pipe) for name, pipe in pipes.items()} for _ in range(repeats)]
    return {name: sorted(round_[name] for round_ in rounds)[repeats // 2] for name in pipes}


def compare(repeats, growth, gentreeg, folder):
    medians(rows(LEAST_LISTED_ORDER, gentreeg, folder), 1)  # compiles the kernels
    heading("times nauty")
    for name, run in medians(rows(ORDER, gentreeg, folder), repeats).items():
        if name.startswith(("`countg", "`gentreeg")):
            baseline = run
        show(name, run, f"{run.wall / baseline.wall:.2f}")
    if growth:
        compare_sizes(repeats, gentreeg)


def compare_sizes(repeats, gentreeg):
    """`gentreeg n | csf distinguish -`, and a tree's cost beyond that of the smallest stream."""
    print("\n| n | trees | wall s | CPU s | peak MB | CPU ns a tree | bytes a tree |")
    print("| --- " * 7 + "|")
    pipes = {
        n: ([gentreeg, "-q", n], [CSF, "distinguish", "-", "--quiet"])
        for n in (LEAST_LISTED_ORDER, ORDER, LARGE_ORDER)
    }
    runs = medians(pipes, repeats)
    least = runs[LEAST_LISTED_ORDER]
    for n, run in runs.items():
        more = count_trees(n) - count_trees(LEAST_LISTED_ORDER)
        costs = [(run.cpu - least.cpu) * 1e9, run.peak - least.peak]
        each = " | ".join(f"{cost / more:.0f}" if more else "" for cost in costs)
        print(
            f"| {n} | {count_trees(n):,} | {run.wall:.1f} | {run.cpu:.1f} | {run.peak / 1e6:.0f} "
            f"| {each} |",
            flush=True,
        )
