"""The Lake project: its sources, and running Lean and Lake on them."""

import os
import shutil
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import Exit, NotProved
from .files import digest_of_files, lock
from .processes import Child, Outcome
from .toolchain import Toolchain

# conda-forge's Lean allocates with glibc, and the search gains a fifth from these.
MALLOC = "glibc.malloc.tcache_count=65535:glibc.malloc.hugetlb=1"
STACK_KILOBYTES = 512 * 1024


@dataclass(frozen=True)
class Project:
    folder: Path
    toolchain: Toolchain
    group: int

    @property
    def built(self) -> Path:
        return self.folder / ".lake" / "build" / "lib"

    def program_digest(self) -> str:
        """Of all that a part's answer depends on. The proofs may change while parts run."""
        settings = [self.folder / "lakefile.toml", self.folder / "lean-toolchain"]
        return digest_of_files(self.folder, [*settings, *self.folder.glob("Program/**/*.lean")])

    def start(self, command: Sequence[str | Path], folder: Path, imports: Sequence[Path]) -> Child:
        env = {"GLIBC_TUNABLES": MALLOC} | {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("LEAN", "LAKE")) or name in ("LEAN_CC", "LEAN_NUM_THREADS")
        }
        env["PATH"] = os.pathsep.join([str(self.toolchain.bin), env.get("PATH", os.defpath)])
        if imports:
            env["LEAN_PATH"] = os.pathsep.join(map(str, imports))
        return Child(command, folder, env, self.group)

    def lean(self, file: Path, imports: Sequence[Path], *options: str) -> Child:
        settings = ["-DwarningAsError=true", "--memory=0", f"--tstack={STACK_KILOBYTES}"]
        command = [str(self.toolchain.bin / "lean"), *settings, *options, file.name]
        return self.start(command, file.parent, imports)

    def build(self, *targets: str) -> None:
        with lock(self.folder / ".lake" / "driver.lock", wait=True):
            command = [str(self.toolchain.bin / "lake"), "build", "--quiet", *targets]
            outcome = self.start(command, self.folder, []).wait()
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
    signs = ("out of memory", "bad_alloc", "exited with code 137")
    if outcome.status == -signal.SIGKILL or any(sign in outcome.output for sign in signs):
        return NotProved(
            Exit.MEMORY,
            f"{what} was killed or ran out of memory, at {outcome.peak_bytes / 1e9:.1f} GB. "
            "Finished parts are kept: run again with fewer workers or more memory.",
        )
    return NotProved(Exit.REJECTED, f"{what} ended with status {outcome.status}:\n{outcome.output}")
