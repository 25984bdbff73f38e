"""Running the driver and Lean as a user does."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import psutil
from tools.prove.files import read_files
from tools.prove.sources import SOURCES

from commands import ROOT, wait_until


class Driver:
    def __init__(self, root, work, *path):
        self.root, self.work = root, work
        self.launcher = []
        self.env = os.environ | {"PATH": os.pathsep.join([*map(str, path), os.environ["PATH"]])}

    def start(self, options):
        command = [sys.executable, "-S", "-m", "tools.prove", "--work", self.work, *options.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(
            [*self.launcher, *command], cwd=self.root, env=self.env, encoding="utf-8", **pipes
        )

    def run(self, options, code=0):
        return finish(self.start(options), code)

    def record(self, name):
        return json.loads((self.work / f"{name}.json").read_bytes())

    def files(self, pattern):
        return sorted(self.project.folder.rglob(pattern))

    def move_to_clone(self):
        """Work on other files with the same content from now on. Return their `proof/`."""
        self.root = self.work.with_name("a clone")
        ignore = shutil.ignore_patterns(".lean*", ".lake")
        for folder in ("proof", "tools"):
            shutil.copytree(ROOT / folder, self.root / folder, ignore=ignore)
        return self.root / "proof"

    def write_record(self, numbers):
        command = [sys.executable, "-m", "tools.prove.records", *numbers.split()]
        subprocess.run(command, cwd=self.root, check=True)

    def lend_build(self, built, **changes):
        """Start the copy of the present sources from a finished build, to spare Lake the work."""
        sources = read_files(self.root / "proof", SOURCES)
        self.project = replace(built, sources=sources, work=self.work, **changes)
        copy_build(built, self.project.folder)


def copy_build(built, folder):
    ignore = shutil.ignore_patterns("Runs", "Records")
    with built.frozen():
        shutil.copytree(built.folder / ".lake", folder / ".lake", ignore=ignore)


def ask_lean(project, folder, lines):
    """Lean's messages on a file with these lines, which may import what the project has built."""
    (folder / "Test.lean").write_text("\n".join(lines), encoding="utf-8")
    command = [project.toolchain.bin / "lean", "--json", folder / "Test.lean"]
    env = os.environ | {"LEAN_PATH": str(project.folder / ".lake/build/lib/lean")}
    result = subprocess.run(command, env=env, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout
    return [json.loads(line)["data"] for line in result.stdout.splitlines()]


def running_parts(process):
    """The Lean processes below this one, by their parts."""
    found = {}
    with suppress(psutil.Error):
        for child in psutil.Process(process.pid).children(recursive=True):
            if match := re.search(r"/Part(\d+)\.lean ", " ".join(child.cmdline())):
                found[int(match[1])] = child
    return found


def halt_at(process, part):
    """Suspend the Lean of this part as it starts. No other part may run beside any so far."""

    def halted():
        running = running_parts(process)
        assert len(running) <= 1
        if part in running:
            running[part].suspend()
        return part in running

    wait_until(halted, process)
    return running_parts(process)[part]


def wait_for_end(child):
    with suppress(psutil.NoSuchProcess):
        while child.status() != psutil.STATUS_ZOMBIE:
            with suppress(psutil.TimeoutExpired):
                child.wait(0.05)


def finish(process, code=0):
    """All its output. PROVED comes last, once, and exactly when the exit code is 0."""
    output, errors = process.communicate()
    assert process.returncode == code, errors
    assert "Traceback" not in errors
    assert (errors + output).count("PROVED") == (code == 0)
    assert code or output.splitlines()[-1].startswith("PROVED ")
    return errors + output


def parts_run(output):
    return sorted(map(int, re.findall(r"part (\d+) took", output)))


def script(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o755)


def append(file, text):
    file.write_bytes(file.read_bytes() + text.encode())
