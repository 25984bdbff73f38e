"""Measure whole processes, pinned to some cores. Linux only."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

CPUS = sorted(os.sched_getaffinity(0))


class Run(NamedTuple):
    wall: float
    cpu: float
    peak: int
    output: str

    def stages(self):
        return json.loads(self.output)["stages"] if self.output.startswith("{") else {}


def heading(last):
    print(f"\n| command | wall s | CPU s | peak MB | {last} |\n" + "| --- " * 5 + "|")


def show(name, run, last):
    print(
        f"| {name} | {run.wall:.2f} | {run.cpu:.2f} | {run.peak / 1e6:.0f} | {last} |", flush=True
    )


def resident(process):
    """The memory of a process and its children, with shared pages counted once."""
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_full_info().pss
    return total


def start(arguments, cores, **settings):
    return psutil.Popen(
        list(map(str, arguments)),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: os.sched_setaffinity(0, CPUS[:cores]),
        **settings,
    )


def measure(arguments, cores, expected=0, every=None):
    before, began, peak = os.times(), time.perf_counter(), 0
    process = start(arguments, cores)
    while True:
        # A sample takes some 30 ms from a worker when no core is free, so samples thin out. Both
        # programs reach their peak early and stay there, because they reuse their buffers.
        # For a program that does not, `every` gives the seconds between samples.
        pause = every or max(0.5, (time.perf_counter() - began) / 4)
        try:
            output, errors = process.communicate(timeout=pause)
            break
        except subprocess.TimeoutExpired:
            peak = max(peak, resident(process))
    wall, after = time.perf_counter() - began, os.times()
    if process.returncode != expected:
        sys.exit(f"{arguments} failed:\n{output}{errors}")
    return Run(wall, sum(after[2:4]) - sum(before[2:4]), peak, output)


def in_turns(*commands):
    """Measure each (arguments, cores, seconds a turn). While one runs, the others are stopped.

    All of them thus meet the same drift in the host's speed. `wall` counts a command's own turns.
    """
    processes, walls, peaks, runs = {}, [0] * len(commands), [0] * len(commands), {}
    try:
        while len(runs) < len(commands):
            for i, (arguments, cores, turn) in enumerate(commands):
                if i in runs:
                    continue
                before, began = os.times(), time.perf_counter()
                if i not in processes:
                    processes[i] = start(arguments, cores, process_group=0)
                os.killpg(processes[i].pid, signal.SIGCONT)
                try:
                    output, errors = processes[i].communicate(timeout=turn)
                except subprocess.TimeoutExpired:
                    os.killpg(processes[i].pid, signal.SIGSTOP)
                walls[i] += time.perf_counter() - began
                if processes[i].returncode is None:
                    peaks[i] = max(peaks[i], resident(processes[i]))
                elif processes[i].returncode == 0:  # its whole CPU time is added as it ends
                    runs[i] = Run(
                        walls[i], sum(os.times()[2:4]) - sum(before[2:4]), peaks[i], output
                    )
                else:
                    sys.exit(f"{arguments} failed:\n{output}{errors}")
    finally:
        for i in processes.keys() - runs.keys():
            with suppress(ProcessLookupError):
                os.killpg(processes[i].pid, signal.SIGKILL)
    return [runs[i] for i in range(len(commands))]
