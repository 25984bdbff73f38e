"""The Lake project: its sources, and running Lean and Lake on them."""

import os
import shutil
import signal
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import Exit, NotProved
from .files import digest_of_files, lock
from .machine import no_memory
from .processes import Child, Outcome
from .toolchain import Toolchain

# conda-forge's Lean allocates with glibc, and the search gains a fifth from these.
MALLOC = "glibc.malloc.tcache_count=65535:glibc.malloc.hugetlb=1"
MODULES = "**/[!.]*.lean"  # Editors and macOS leave hidden files beside them.
NO_MEMORY = ("out of memory", "bad_alloc", "failed to create thread", "exited with code 137")


@dataclass(frozen=True)
class Project:
    folder: Path
    toolchain: Toolchain
    group: int
    jobs: int  # that Lake may run at once

    @property
    def built(self) -> Path:
        return self.folder / ".lake" / "build" / "lib"

    def sources(self) -> list[Path]:
        patterns = (f"Program/{MODULES}", f"Treecsf/{MODULES}", "Treecsf.lean")
        return sorted(file for pattern in patterns for file in self.folder.glob(pattern))

    def digest(self, files: Iterable[Path]) -> str:
        settings = [self.folder / "lakefile.toml", self.folder / "lean-toolchain"]
        return digest_of_files(self.folder, [*settings, *files])

    def program_digest(self) -> str:
        """Of all that a part's answer depends on. The proofs may change while parts run."""
        return self.digest(self.folder.glob(f"Program/{MODULES}"))

    def start(self, tool: str, arguments: Sequence[str], folder: Path, **settings: str) -> Child:
        """The user's settings for Lean are dropped: they could bring in other modules."""
        env = {"GLIBC_TUNABLES": MALLOC} | {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("LEAN", "LAKE")) or name == "LEAN_CC"
        }
        env["PATH"] = os.pathsep.join([str(self.toolchain.bin), env.get("PATH", os.defpath)])
        return Child([self.toolchain.bin / tool, *arguments], folder, env | settings, self.group)

    def lean(self, file: Path, imports: Sequence[Path], *options: str) -> Child:
        settings = ["-DwarningAsError=true", "--memory=0"]
        path = os.pathsep.join(map(str, imports))
        return self.start("lean", [*settings, *options, file.name], file.parent, LEAN_PATH=path)

    def build(self, *targets: str) -> None:
        with lock(self.folder / ".lake" / "driver.lock", wait=True):
            arguments, jobs = ["build", *targets], str(self.jobs)
            outcome = self.start("lake", arguments, self.folder, LEAN_NUM_THREADS=jobs).wait()
        if outcome.status:
            raise failure(f"`lake build {' '.join(targets)}`", outcome)

    def copy_program(self, target: Path, digest: str) -> None:
        """Compile the search and copy it, so that no later edit or build can reach a long run."""
        with lock(target.with_suffix(".lock"), wait=True):
            if target.exists():
                return
            self.build("Program:shared")
            draft = target.with_suffix(".tmp")
            shutil.rmtree(draft, ignore_errors=True)
            shutil.copytree(self.built / "lean" / "Program", draft / "Program")
            for suffix in (".so", ".dylib"):
                for library in self.built.glob(f"*Program{suffix}"):
                    shutil.copy(library, draft)
            if self.program_digest() != digest:
                raise NotProved(Exit.REJECTED, "the program's sources changed during its build")
            draft.rename(target)


def failure(what: str, outcome: Outcome) -> NotProved:
    if outcome.status == -signal.SIGKILL or any(sign in outcome.output for sign in NO_MEMORY):
        return no_memory(
            f"{what} was killed or ran out of memory, at {outcome.peak_bytes / 1e9:.1f} GB. "
            "Finished parts are kept: run again with fewer workers or more memory"
        )
    lines = [line for line in outcome.output.splitlines() if not line.startswith(("✔", "trace:"))]
    return NotProved(Exit.REJECTED, "\n".join([f"{what} ended with {outcome.status}:", *lines]))
