"""Find Lean in a version that will do, or install it."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path
from typing import NamedTuple

from .errors import Exit, NotProved, no_memory
from .files import lock
from .processes import say

INSTALLERS = ("micromamba", "mamba", "conda")
PLAIN_PATH = re.compile(r"[\w/.+@~-]+")  # conda-forge's C compiler does not quote its own folder.


class Toolchain(NamedTuple):
    bin: Path
    version: str  # as `lean --version` prints it


def version_order(version: str) -> tuple[list[int], float]:
    """A release comes after its candidates."""
    release, _, candidate = version.partition("-rc")
    return [int(number) for number in release.split(".")], float(candidate or "inf")


def pinned_version(proof: Path) -> str:
    return (proof / "lean-toolchain").read_text().strip().rpartition(":v")[2]


def toolchain_in(folder: Path, version: str, pattern: str) -> Toolchain | None:
    """Its Lean, if that matches. elan gives the newest that it has, or else fetches `version`."""

    def ask(program: Path, *arguments: str) -> str:
        env = os.environ | {"ELAN_TOOLCHAIN": f"leanprover/lean4:v{version}"}
        return subprocess.check_output([program, *arguments], env=env, text=True).strip()

    try:
        if shutil.which(folder / "elan"):
            listed = ask(folder / "elan", "toolchain", "list")
            versions = re.findall(rf"(?m)^leanprover/lean4:v({pattern})(?: |$)", listed)
            version = max([version, *versions], key=version_order)
        lean = (folder / "lake").resolve(strict=True).with_name("lean")
        lean = folder / "lean" if (folder / "lean").exists() else lean
        real = Path(ask(lean, "--print-prefix"), "bin")
        found = Toolchain(real, ask(real / "lean", "--version"))
    except BlockingIOError:
        raise  # A refused process is no sign that Lean is missing.
    except OSError:
        return None
    except subprocess.CalledProcessError as error:
        if -error.returncode in (signal.SIGABRT, signal.SIGKILL):
            raise no_memory(f"{error.cmd[0]} was killed or ran out of memory") from None
        return None
    return found if re.search(rf"version {pattern}[,)]", found.version) else None


def get_toolchain(proof: Path, work: Path, named: str | None, group: int) -> Toolchain:
    """The first that will do: on the PATH, installed here before, or else installed now."""
    version = named or pinned_version(proof)
    pattern = re.escape(named) if named else re.escape(version.rpartition(".")[0]) + r"\.\d+"
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    homes = proof / ".lean", work / ".lean", Path(cache, "treecsf", "lean")
    places = [Path(f"{home}-{version}") for home in homes if home.is_absolute()]
    places = [place for place in places if PLAIN_PATH.fullmatch(str(place))]
    installed = [p / "bin" for p in (*places, *homes) if os.access(p / "installed", os.F_OK)]
    for folder in (*map(Path, os.get_exec_path()), *installed):
        if found := toolchain_in(folder.absolute(), version, pattern):
            return found
    installer = next(filter(None, map(shutil.which, INSTALLERS)), None)
    if installer is None:
        raise no_lean(version, "the PATH has neither its `lake` nor micromamba, mamba or conda")
    for place in places:
        try:
            held = lock(Path(f"{place}.lock"))
        except OSError:
            continue
        with held:
            done = (place / "installed").exists()  # by another driver, while this one waited
            found = toolchain_in(place / "bin", version, pattern) if done else None
            return found or install(installer, version, place, group)
    cause = "conda-forge's needs a folder that can be written and has no space or odd sign in its "
    raise no_lean(version, f"{cause}path. Name one in --work or XDG_CACHE_HOME")


def install(installer: str, version: str, place: Path, group: int) -> Toolchain:
    say(f"Installing Lean {version} from conda-forge into {place}")
    shutil.rmtree(place, ignore_errors=True)
    options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
    command = [installer, "create", *options, "--prefix", str(place), f"lean4={version}"]
    status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=2, process_group=group)
    if status or not (found := toolchain_in(place / "bin", version, re.escape(version))):
        raise no_lean(version, f"{Path(installer).name} could not install it")
    (place / "installed").touch()
    return found


def no_lean(version: str, cause: str) -> NotProved:
    return NotProved(
        Exit.NO_LEAN,
        f"Lean {version} is needed, and {cause}. Install elan, Lean's version manager, from "
        "https://github.com/leanprover/elan or as your system's package `elan`, and run this "
        "again: elan fetches that version by itself.",
    )
