"""Find Lean in the version that the proof names, or install it."""

import shutil
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .errors import Exit, NotProved
from .files import lock
from .machine import no_memory
from .processes import say

INSTALLERS = ("micromamba", "mamba", "conda")


@dataclass(frozen=True)
class Toolchain:
    bin: Path
    version: str  # as `lean --version` prints it


def find_toolchain(proof: Path) -> Toolchain | None:
    """The `lake` on the PATH if its version is right, else the one installed in `proof/.lean`."""
    if (lake := shutil.which("lake")) and (found := toolchain_of(Path(lake), proof)):
        return found
    complete = (proof / ".lean" / "installed").exists()
    return toolchain_of(proof / ".lean" / "bin" / "lake", proof) if complete else None


def get_toolchain(proof: Path, group: int) -> Toolchain:
    with lock(proof / ".lake" / "install.lock", wait=True):
        return find_toolchain(proof) or install(proof, group)


def wanted_version(proof: Path) -> str:
    return (proof / "lean-toolchain").read_text().strip().rpartition(":v")[2]


def toolchain_of(lake: Path, proof: Path) -> Toolchain | None:
    """Ask in `proof`, where elan's stand-ins for `lake` and `lean` read `lean-toolchain`."""

    def ask(program: Path, option: str) -> str:
        command = [str(program.absolute()), option]
        done = subprocess.run(command, cwd=proof, stdout=subprocess.PIPE, text=True, check=True)
        return done.stdout.strip()

    wanted = wanted_version(proof)
    try:
        if f"(Lean version {wanted})" not in ask(lake, "--version"):
            return None
        beside = lake.with_name("lean")
        lean = beside if beside.exists() else lake.resolve().with_name("lean")
        folder = Path(ask(lean, "--print-prefix")) / "bin"
        version = ask(folder / "lean", "--version")
    except OSError:
        return None
    except subprocess.CalledProcessError as error:
        if -error.returncode in (signal.SIGABRT, signal.SIGKILL):
            raise no_memory(
                f"{error.cmd[0]} was killed or ran out of memory as it started"
            ) from None
        return None
    return Toolchain(folder, version) if f"version {wanted}," in version else None


def install(proof: Path, group: int) -> Toolchain:
    prefix, wanted = proof / ".lean", wanted_version(proof)
    installer = next(filter(None, map(shutil.which, INSTALLERS)), None)
    if installer is None:
        raise no_lean(wanted, "the PATH has neither its `lake` nor micromamba, mamba or conda")
    say(f"Installing Lean {wanted} from conda-forge into {prefix}")
    shutil.rmtree(prefix, ignore_errors=True)
    options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
    command = [installer, "create", *options, "--prefix", str(prefix), f"lean4={wanted}"]
    status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=2, process_group=group)
    if status or not (found := toolchain_of(prefix / "bin" / "lake", proof)):
        raise no_lean(wanted, f"{Path(installer).name} could not install it")
    (prefix / "installed").touch()
    return found


def no_lean(wanted: str, cause: str) -> NotProved:
    return NotProved(
        Exit.NO_LEAN,
        f"Lean {wanted} is needed, and {cause}. Install elan, Lean's version manager, from "
        "https://github.com/leanprover/elan or as your system's package `elan`, and run this "
        "again: elan fetches that version by itself.",
    )
