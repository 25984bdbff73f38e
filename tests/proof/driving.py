"""Running the driver as a user does."""

import json
import os
import shutil
import subprocess
import sys

from commands import ROOT


class Driver:
    def __init__(self, root, work, *path):
        self.root, self.work = root, work
        self.env = os.environ | {"PATH": os.pathsep.join([*map(str, path), os.environ["PATH"]])}

    def start(self, options):
        command = [sys.executable, "-S", "-m", "tools.prove", "--work", self.work, *options.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, cwd=self.root, env=self.env, encoding="utf-8", **pipes)

    def run(self, options, code=0):
        return finish(self.start(options), code)

    def record(self, name):
        return json.loads((self.work / f"{name}.json").read_bytes())

    def files(self, pattern):
        return sorted(self.work.glob(f"*/*/{pattern}"))

    def move_to_copy(self, built=True):
        """Work on a copy of the sources from now on. Return its `proof/`."""
        self.root = self.work.with_name("copy")
        ignore = shutil.ignore_patterns(".lean", *([] if built else [".lake"]))
        for folder in ("proof", "tools"):
            shutil.copytree(ROOT / folder, self.root / folder, ignore=ignore)
        return self.root / "proof"


def finish(process, code=0):
    """All its output. PROVED comes last, once, and exactly when the exit code is 0."""
    output, errors = process.communicate()
    assert process.returncode == code, errors
    assert "Traceback" not in errors
    assert (errors + output).count("PROVED") == (code == 0)
    assert code or output.splitlines()[-1].startswith("PROVED ")
    return errors + output


def append(file, text):
    file.write_bytes(file.read_bytes() + text.encode())
