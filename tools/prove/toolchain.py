"""Find Lean in the version that the proof names, or install it."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .errors import Exit, NotProved
from .files import lock
from .processes import say

INSTALLERS = ("micromamba", "mamba", "conda")


@dataclass(frozen=True)
class Toolchain:
    bin: Path
    version: str  # as `lean --version` prints it


def find_toolchain(proof: Path) -> Toolchain:
    """The `lake` on the PATH, else the one in `proof/.lean`, which is installed if need be."""
    wanted = (proof / "lean-toolchain").read_text().strip().rpartition(":v")[2]
    prefix = proof / ".lean"
    if (lake := shutil.which("lake")) and (found := toolchain_of(Path(lake), proof, wanted)):
        return found
    with lock(proof / ".lake" / "install.lock", wait=True):
        finished = prefix / "installed"
        if finished.exists() and (found := toolchain_of(prefix / "bin" / "lake", proof, wanted)):
            return found
        install(prefix, wanted)
        if not (found := toolchain_of(prefix / "bin" / "lake", proof, wanted)):
            raise no_lean(wanted, f"the one installed in {prefix} does not run")
        finished.touch()
        return found


def toolchain_of(lake: Path, proof: Path, wanted: str) -> Toolchain | None:
    """Ask in `proof`, where elan's stand-ins for `lake` and `lean` read `lean-toolchain`."""

    def ask(program: Path, option: str) -> str:
        command = [str(program.absolute()), option]
        done = subprocess.run(command, cwd=proof, stdout=subprocess.PIPE, text=True, check=True)
        return done.stdout.strip()

    try:
        if f"(Lean version {wanted})" not in ask(lake, "--version"):
            return None
        beside = lake.with_name("lean")
        lean = beside if beside.exists() else lake.resolve().with_name("lean")
        folder = Path(ask(lean, "--print-prefix")) / "bin"
        version = ask(folder / "lean", "--version")
    except (OSError, subprocess.CalledProcessError):
        return None
    return Toolchain(folder, version) if f"version {wanted}," in version else None


def install(prefix: Path, wanted: str) -> None:
    installer = next(filter(None, map(shutil.which, INSTALLERS)), None)
    if installer is None:
        raise no_lean(wanted, "it is not on the PATH, nor is micromamba, mamba or conda")
    say(f"Installing Lean {wanted} from conda-forge into {prefix}")
    shutil.rmtree(prefix, ignore_errors=True)
    options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
    command = [installer, "create", *options, "--prefix", os.fspath(prefix), f"lean4={wanted}"]
    if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=2, check=False).returncode:
        raise no_lean(wanted, f"{Path(installer).name} could not install it")


def no_lean(wanted: str, cause: str) -> NotProved:
    return NotProved(
        Exit.NO_LEAN,
        f"Lean {wanted} is needed, and {cause}. Install elan, Lean's version manager, from "
        "https://github.com/leanprover/elan or as your system's package `elan`, and run this "
        "again: elan fetches that version by itself.",
    )
