"""Time the proof in Lean, with the library built and no part kept, beside the Python programs."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from measuring import heading, measure, show

ROOT = Path(__file__).parents[2]
WORK = ROOT / "build" / "bench-prove"  # It keeps the built library from one run to the next.
RECORD_PARTS = 8  # for a size that has no committed record


def prove(n):
    for notes in WORK.glob("copy-*/notes"):  # A part without its note is run again.
        shutil.rmtree(notes)
    settings = [f"PYTHON={sys.executable}", f"N={n}", f"PROVE=--work '{WORK}'"]
    run = measure(["make", "--silent", "-C", ROOT, "prove", *settings], 2)
    return run, json.loads((WORK / f"n{n}.json").read_bytes())


def compare_proof(n, repeats, folder):
    """The archive's certificate is checked if it has one for n, else the one just produced."""
    prove(1)  # builds the library
    produce, check = (Path(sys.executable).with_name(name) for name in ("produce", "check"))
    name = f"upto{n}.cert"
    certificate = ROOT / "certs" / name if (ROOT / "certs" / name).exists() else folder / name
    steps = {
        "produce --up-to": lambda: measure([produce, "--up-to", n, "--out", folder, "--force"], 2),
        "make prove": lambda: prove(n)[0],
        "check": lambda: measure([check, certificate], 2),
    }
    rounds = [{key: step() for key, step in steps.items()} for _ in range(repeats)]
    runs = {key: sorted(round_[key] for round_ in rounds)[repeats // 2] for key in steps}
    print("\n| N | command | wall s | CPU s | peak MB | share of check |\n" + "| --- " * 6 + "|")
    for key, run in runs.items():
        print(
            f"| {n} | {key} | {run.wall:.1f} | {run.cpu:.1f} | {run.peak / 1e6:.0f} "
            f"| {run.wall / runs['check'].wall:.3f} |",
            flush=True,
        )


def proof_growth(sizes):
    """The parts' CPU seconds for each N, and their ratio to those for the size before."""
    print("\n| N | the parts, CPU s | growth | largest part, MB |\n" + "| --- " * 4 + "|")
    before = None
    for n in sizes:
        record = prove(n)[1]
        cpu, peak = record["cpu_seconds"], record["peak_bytes"]
        growth = f"{cpu / before:.2f}" if before else ""
        print(f"| {n} | {cpu:.1f} | {growth} | {peak / 1e6:.0f} |", flush=True)
        before = cpu


def compare_record(n, cuts):
    """`lake build` of a record in the form of the committed ones, against the Python search.

    The peak is that of all processes together. `lake` must be on the PATH.
    """
    clone, name = WORK / "clone", f"N{n}Cuts{cuts}"
    ignore = shutil.ignore_patterns(".lake", ".lean*")
    for stale in ("Program", "Treecsf", "Records", ".lake/build/lib/lean/Records"):
        shutil.rmtree(clone / "proof" / stale, ignore_errors=True)
    for folder in ("proof", "tools"):
        shutil.copytree(ROOT / folder, clone / folder, ignore=ignore, dirs_exist_ok=True)
    if not (clone / "proof" / "Records" / name).exists():
        write = [sys.executable, "-m", "tools.prove.records", n, cuts, RECORD_PARTS]
        subprocess.run(list(map(str, write)), cwd=clone, check=True)
    build = [
        shutil.which("lake") or sys.exit("no `lake` on the PATH"),
        "-d",
        clone / "proof",
        "build",
    ]
    count = [sys.executable, ROOT / "tools" / "count_sieved.py"]
    measure([*build, "Program:shared", "Treecsf.Soundness"], 2)
    measure([*count, 22, 4], 2)  # compiles its kernels
    runs = {
        f"lake build Records.{name}": measure([*build, f"Records.{name}"], 2, every=0.5),
        f"tools/count_sieved.py {n} {cuts}": (python := measure([*count, n, cuts], 2)),
    }
    heading("CPU, times Python")
    for command, run in runs.items():
        show(command, run, f"{run.cpu / python.cpu:.2f}")
