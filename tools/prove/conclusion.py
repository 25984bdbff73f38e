"""From finished parts to the theorem, and the record of the run."""

import json
from pathlib import Path

from .audit import Report, accept, ask_lean, refuse_banned_words
from .claim import LIBRARY_CLAIM, Claim
from .errors import Exit, NotProved
from .files import write_atomically
from .parts import Parts
from .processes import say
from .project import Project

MEASURES = ("seconds", "cpu_seconds", "peak_bytes")


def check(project: Project, claim: Claim, modules: list[str], file: Path, text: str) -> Report:
    refuse_banned_words(project.folder, project.sources())
    say(f"Building {modules[0]}, which takes minutes the first time")
    project.build(*modules)
    report = ask_lean(project, file, text, claim.theorem)
    accept(report, f"{claim.theorem} : {claim.statement}", claim.axioms)
    return report


def show_library_theorem(project: Project, work: Path) -> Report:
    module = "Treecsf.Theorem"
    return check(project, LIBRARY_CLAIM, [module], work / "Show.lean", f"import {module}\n")


def conclude(parts: Parts, out: Path) -> Report:
    """Lean does not see that a part was compiled against another program, so the digests must."""
    project, claim = parts.project, parts.claim
    sources = project.digest(project.sources())
    modules, file = ["Treecsf.Soundness", "Program.Report"], parts.folder / "Theorem.lean"
    if project.program_digest() != parts.program_digest:
        raise NotProved(Exit.REJECTED, "the program changed after its parts had started")
    report = check(project, claim, modules, file, claim.theorem_text())
    receipts = [receipt for part in range(claim.parts) if (receipt := parts.receipt(part))]
    if project.digest(project.sources()) != sources or len(receipts) < claim.parts:
        raise NotProved(Exit.REJECTED, "a source or a part changed while Lean checked the theorem")
    record = {
        "verdict": "PROVED",
        "n": claim.n,
        "cuts": claim.cuts,
        "theorem": report.theorem,
        "axioms": report.axioms,
        "lean": project.toolchain.version,
        "sources_sha256": sources,
        "program_sha256": parts.program_digest,
        "rivals": {n: sum(r["rivals"][n] for r in receipts) for n in range(1, claim.n + 1)},
        "seconds": round(sum(r["seconds"] for r in receipts), 2),
        "cpu_seconds": round(sum(r["cpu_seconds"] for r in receipts), 2),
        "peak_bytes": max(r["peak_bytes"] for r in receipts),
        "parts": [{k: v for k, v in r.items() if k in ("part", *MEASURES)} for r in receipts],
    }
    target = out / f"{claim.name}.json"
    write_atomically(target, json.dumps(record, indent=1, ensure_ascii=False) + "\n")
    say(f"The record is {target}")
    return report
